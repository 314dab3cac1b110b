import json

import numpy as np
import pytest
import tiny_encoder
import torch
from safetensors.torch import load_file, save_file

from phrasal import PhrasalError
from phrasal.neural.cache import first_use, open_encoder
from phrasal.neural.encoder import _windows
from phrasal.neural.layers import Window
from phrasal.neural.typed import as_typed

FAMILIES = ["bert", "roberta", "xlm-roberta"]
WORDS = ["The", "zebra", "did", "n't", "sleep", "."]


def opened(folder):
    return open_encoder(first_use(str(folder)))


@pytest.mark.parametrize(
    ("tokens", "text"),
    [
        ("`` I do n't know , '' she said -LRB- twice -RRB- .", '"I don\'t know," she said (twice).'),
        ('He said " no " to the well - known $ 5 fee', 'He said "no" to the well-known $5 fee'),
        ("Hundur$ $inn gelti", "Hundurinn gelti"),
        ("US$ 5 at jo@x.org or <address>", "US$ 5 at example.com or example.com"),
    ],
)
def test_tokens_are_joined_as_people_type_them(tokens, text):
    typed, ends = as_typed(tokens.split())
    assert (typed, len(ends), ends[-1]) == (text, len(tokens.split()), len(text))


@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_gives_what_transformers_does(tmp_path, family):
    from transformers import AutoModel

    encoder = opened(folder := tiny_encoder.write(tmp_path / family, family))
    text, ends = as_typed(WORDS)
    encoding = encoder._tokenizer.encode(text)
    with torch.no_grad():
        states = AutoModel.from_pretrained(folder)(torch.tensor([encoding.ids]), output_hidden_states=True)
    lasts = [max(at for at, (a, b) in enumerate(encoding.offsets) if a < end <= b) for end in ends]
    theirs = torch.cat(states.hidden_states[1:], -1)[0, [0, *lasts, -1]].numpy()
    assert np.abs(encoder.vectors(WORDS) - theirs).max() < 0.08


@pytest.mark.parametrize("family", FAMILIES)
def test_odd_tokens_get_a_vector_each(tmp_path, family):
    encoder = opened(tiny_encoder.write(tmp_path / family, family))
    for words in (["\u200b"], ["\ufffd", "dog", "\x00", "xq" * 4000, "\ud800", "</s>", "😀"]):
        vectors = encoder.vectors(words)
        assert len(vectors) == len(words) + 2 and np.isfinite(vectors).all()
    if family != "xlm-roberta":  # its marks are among its ordinary pieces
        assert encoder._tokenizer.encode("</s>").ids.count(2) == 1


@pytest.mark.parametrize("length", [29, 30, 31, 32, 45, 46, 200])
def test_every_piece_of_a_long_sentence_is_read_with_both_its_sides(length):
    every = np.arange(length + 2)
    windows = list(_windows(Window(every, every), 32))
    assert all(len(pieces) <= 32 and (pieces[0], pieces[-1]) == (0, length + 1) for pieces, _ in windows)
    rows = [(own, pieces[1], pieces[-2]) for pieces, wanted in windows for own in pieces[wanted]]
    assert [own for own, _, _ in rows] == every.tolist()
    assert all(first <= max(1, own - 7) and last >= min(length, own + 7) for own, first, last in rows[1:-1])


@pytest.mark.native
def test_sentences_that_are_read_together_get_the_vectors_that_they_get_alone(encoder_folder):
    encoder, random = opened(encoder_folder), np.random.default_rng(0)
    choices = [*WORDS, "\u200b", "xq" * 20]
    sentences = [random.choice(choices, length).tolist() for length in [*random.integers(1, 20, 60), 300, 1]]
    for words, vectors in zip(sentences, encoder.read(sentences), strict=True):
        assert len(vectors) == len(words) + 2 and np.array_equal(vectors, encoder.vectors(words))


@pytest.mark.parametrize("kind", [torch.float16, torch.bfloat16])
def test_old_names_and_half_precision_are_read(tmp_path, kind):
    before = opened(folder := tiny_encoder.write(tmp_path / "bert", "bert")).vectors(WORDS)
    weights = {
        name[5:].replace("Norm.weight", "Norm.gamma").replace("Norm.bias", "Norm.beta"): tensor.to(kind)
        for name, tensor in load_file(folder / "model.safetensors").items()
    }
    save_file(weights, folder / "model.safetensors")
    assert 0 < np.abs(opened(folder).vectors(WORDS) - before).max() < 0.15


@pytest.mark.parametrize("family", ["bert", "roberta"])
def test_a_tokenizer_in_its_older_files_is_read(tmp_path, family):
    encoder = opened(folder := tiny_encoder.write(tmp_path / family, family))
    encoder._tokenizer.model.save(str(folder))
    (folder / "tokenizer.json").unlink()
    if family == "bert":
        vocabulary = (
            (folder / "vocab.txt")
            .read_text()
            .replace("<s>\n<pad>\n</s>\n<unk>", "[CLS]\n[PAD]\n[SEP]\n[UNK]")
        )
        (folder / "vocab.txt").write_text(vocabulary)
        (folder / "tokenizer_config.json").write_text('{"do_lower_case": false}')
    assert np.array_equal(opened(folder).vectors(WORDS), encoder.vectors(WORDS))


def configured(**changes):
    def change(folder):
        config = json.loads((folder / "config.json").read_text())
        (folder / "config.json").write_text(json.dumps(config | changes))

    return change


def cut(name):
    return lambda folder: (folder / name).write_bytes((folder / name).read_bytes()[:-9])


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (configured(model_type="gpt2"), "model_type 'gpt2', but only the BERT"),
        (configured(position_embedding_type="alibi"), "position_embedding_type 'alibi'"),
        (configured(num_hidden_layers=3), "lacks 'encoder.layer.2"),
        (configured(num_attention_heads=0), "config.json cannot be read"),
        (cut("config.json"), "config.json cannot be read"),
        (cut("tokenizer.json"), "cannot be read as an encoder"),
        (cut("model.safetensors"), "cannot be read as an encoder"),
        (lambda folder: (folder / "model.safetensors").rename(folder / "pytorch_model.bin"), "can run code"),
        (lambda folder: (folder / "tokenizer.json").unlink(), "has no tokenizer.json"),
        (lambda folder: folder.rename(folder.with_name("gone")), "no such folder"),
    ],
)
def test_an_unusable_encoder_is_named_and_leaves_nothing(tmp_path, empty_cache, damage, message):
    damage(folder := tiny_encoder.write(tmp_path / "tiny"))
    with pytest.raises(PhrasalError, match=f"^{folder}: .*{message}"):
        first_use(str(folder))
    assert not list(empty_cache.glob("*/"))
