"""An encoder's own tokenizer, which cuts text into pieces of words."""

import json
from collections.abc import Sequence
from pathlib import Path

from tokenizers import BertWordPieceTokenizer, ByteLevelBPETokenizer, Tokenizer
from tokenizers.processors import BertProcessing

_MARKS = (("[CLS]", "[SEP]"), ("<s>", "</s>"))


def read_tokenizer(files: Sequence[Path]) -> Tokenizer:
    """From one of `TOKENIZERS`. It puts one mark before a text and one after, and neither cuts nor pads."""
    first, *others = files
    if first.name == "vocab.txt":
        config = json.loads(others[0].read_bytes()) if others else {}
        lowercase, strips = config.get("do_lower_case", True), config.get("strip_accents")
        old = BertWordPieceTokenizer(str(first), lowercase=lowercase, strip_accents=strips)
        tokenizer = Tokenizer.from_str(old.to_str())
    elif first.name == "vocab.json":
        tokenizer = Tokenizer.from_str(ByteLevelBPETokenizer(str(first), str(others[0])).to_str())
    else:
        tokenizer = Tokenizer.from_file(str(first))
    tokenizer.no_truncation()
    tokenizer.no_padding()
    if len(tokenizer.encode("").ids) != 2:
        numbers = tokenizer.get_vocab()
        if not (found := [marks for marks in _MARKS if numbers.keys() >= set(marks)]):
            raise ValueError("its tokenizer has no marks for the start and the end of a text")
        start, end = found[0]
        tokenizer.post_processor = BertProcessing((end, numbers[end]), (start, numbers[start]))
    return tokenizer
