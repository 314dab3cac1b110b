"""Sentences whose boundaries a person gives as lines of plain words, and whose trees the parser gives."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate, islice

from phrasal.formats.treebanks.conllu_writing import entry_in_text
from phrasal.parse.pipeline import Pipeline
from phrasal.records import Sentence
from phrasal.text.aligning import offsets_in, spelling
from phrasal.trees.relations import as_form
from phrasal.trees.tree import escape


def words_of_line(line: str, sentences: Iterable[Sentence], position: int) -> list[str]:
    """The tokens that a line spells, from a position on. If it strays from them, its own word comes last."""
    found, words, at = [], line.split(), 0
    spelled = spelling(line)
    for token, forms in islice((each for one in sentences for each in _spellings(one)), position, None):
        if not (fitting := [len(form) for form in forms if spelled.startswith(form, at)]):
            break
        found.append(token)
        at += max(fitting)
    if at < len(spelled):
        ends = accumulate(len(spelling(word)) for word in words)
        found.append(next((word for word, end in zip(words, ends, strict=True) if end > at), words[-1]))
    return found


def parsed_again(parser: Pipeline, sentence: Sentence) -> Sentence:
    """It has the parser's status and confidence, since no person has checked its brackets."""
    (parse,) = parser.parse_here([sentence.tokens])
    conllu = None
    if parser.model.tag_set.has_dependencies:
        text, offsets = _placed(sentence)
        conllu = str(entry_in_text(parse.words, text[offsets[0][0] :], offsets, runs_on=False))
    parsed = replace(sentence, tree=parse.tree, conllu=conllu, written_tree=None, non_tokens=None)
    return replace(parsed, status=parse.status, confidence=parse.confidence)


def _spellings(sentence: Sentence) -> Iterator[tuple[str, list[str]]]:
    """A token may be written as a tree has it, or as the text does, with any aside that is before it."""
    (text, offsets), last = _placed(sentence), 0
    for token, (start, end) in zip(map(str, sentence.tokens), offsets, strict=True):
        forms = as_form(token), escape(token), text[max(start, last) : end], text[last:end]
        yield token, list(map(spelling, forms))
        last = end


def _placed(sentence: Sentence) -> tuple[str, list[tuple[int, int]]]:
    forms = [as_form(str(each)) for each in sentence.tokens]
    text = sentence.original_text or " ".join(forms)
    return text, offsets_in(text, forms)
