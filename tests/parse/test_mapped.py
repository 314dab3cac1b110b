"""A compiled grammar whose parts are mapped from the cache."""

import pickle

import pytest

from phrasal.api.database import store_of
from phrasal.api.grammar import model_of
from phrasal.model import files
from phrasal.parse.options import ParserOptions
from phrasal.parse.pipeline import Pipeline

pytestmark = pytest.mark.native


def test_it_parses_and_pickles_as_its_bytes_do(learned, tmp_path, monkeypatch):
    model = model_of(store_of(learned), None)
    monkeypatch.setattr(files, "_LEAST_MAPPED", len(model.members[0].entries))
    mapped = files.cached_model(tmp_path / "model", lambda: model)
    assert not isinstance(mapped.members[0].entries, bytes)
    sentences = [[word for word in model.keys if " " not in word][:5]]
    parser, expected = Pipeline(mapped, ParserOptions()), Pipeline(model, ParserOptions())
    assert parser.fingerprint() == expected.fingerprint()
    for each in (parser, pickle.loads(pickle.dumps(parser))):
        assert each.parse_here(sentences) == expected.parse_here(sentences)
