"""What an encoder's config.json says of its form."""

import json
from pathlib import Path
from typing import NamedTuple

from phrasal.errors import PhrasalError

SUGGESTION = "FacebookAI/roberta-base for English, or FacebookAI/xlm-roberta-base for any language"
# These number their positions from after the padding's own.
_ROBERTAS = ("roberta", "xlm-roberta", "camembert")
_LEAST_POSITIONS = 8


class Damaged(PhrasalError):
    """An encoder's files are not as they should be, so getting them again may help."""


class Shape(NamedTuple):
    layers: int
    width: int
    heads: int
    epsilon: float
    first_position: int
    positions: int  # how many pieces it reads at once


def read_shape(path: Path, name: str) -> Shape:
    try:
        config = json.loads(path.read_bytes())
        if unsupported := _unsupported(config):
            raise PhrasalError(
                f"{name}: has {unsupported}, but only the BERT, RoBERTa and XLM-R families are read; "
                f"give another encoder, such as {SUGGESTION}"
            )
        first = int(config.get("pad_token_id", 1)) + 1 if config["model_type"] in _ROBERTAS else 0
        sizes = (int(config[key]) for key in ("num_hidden_layers", "hidden_size", "num_attention_heads"))
        epsilon, positions = float(config.get("layer_norm_eps", 1e-12)), config["max_position_embeddings"]
        shape = Shape(next(sizes), next(sizes), next(sizes), epsilon, first, int(positions) - first)
        if min(shape[:3]) < 1 or shape.positions < _LEAST_POSITIONS:
            raise ValueError("its sizes are too small")
        return shape
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise Damaged(f"{name}: {path.name} cannot be read ({cause}); get the file again") from None


def _unsupported(config: dict[str, object]) -> str | None:
    if config.get("model_type") not in ("bert", *_ROBERTAS):
        return f"the model_type {config.get('model_type')!r}"
    usual = {"hidden_act": "gelu", "position_embedding_type": "absolute", "is_decoder": False}
    odd = (f"the {key} {config[key]!r}" for key in usual if config.get(key) not in (None, usual[key]))
    return next(odd, None)
