"""Pooled unknown words in the cache. For a large lexicon, pooling takes longer than a page of text does."""

import json
from pathlib import Path

from phrasal.io.cache import kept
from phrasal.model.model import Model
from phrasal.predict.unknown_words import Pooled, with_unknown_words

# Raise the number when `with_unknown_words` comes to give something else.
CONTENTS = "pooled-1"


def cached_pooling(folder: Path, model: Model) -> Pooled:
    """Only what differs from the model is kept."""

    def write(draft: Path) -> None:
        pooled, members = with_unknown_words(model)
        (draft / "keys").write_bytes(pooled.key_weights)
        for number, arrays in enumerate(pooled.members):
            (draft / f"categories-{number}").write_bytes(arrays.categories)
        (draft / "members.json").write_text(json.dumps(list(members.items())), "ascii")

    try:
        kept(folder, write)
        grammars = [
            arrays._replace(categories=(folder / f"categories-{number}").read_bytes())
            for number, arrays in enumerate(model.members)
        ]
        return Pooled(
            model._replace(key_weights=(folder / "keys").read_bytes(), members=grammars),
            {tuple(classes): words for classes, words in json.loads((folder / "members.json").read_bytes())},
        )
    except OSError:  # nothing can be written there
        return with_unknown_words(model)
