"""A network as the judge of a grammar, whose labels it knows by name."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from phrasal.errors import PhrasalError
from phrasal.model.model import Model
from phrasal.native.grammars import NativeJudge
from phrasal.native.parsing import NativeSentence, Workspace
from phrasal.neural.cache import open_encoder
from phrasal.neural.network import Network
from phrasal.neural.reader import Reader

# See `phrasal_judge`. They were chosen on files held out of the training parts of MASC and IcePaHC.
SHARES = {"own_share": 0.7, "grammar_share": 0.3, "tag_gain": 0.5, "function_cue_share": 0.6}
HEAD_SHARE = 0.8  # the network is the better judge of heads by far, so this was not tuned
NEVER = -20.0  # the log odds of a label that the network's corpus lacked


class Judge:
    """`model` is the grammar with the network's markings in place of its own."""

    def __init__(self, model: Model) -> None:
        with _explaining_damage():
            network = Network.from_bytes(model.network)
            self.model = _with_markings(model, network.outcomes.markings)
            self.native, self._reader = _last_layer(self.model, network), Reader(network.weights)
            self._encoder = open_encoder(network.encoder)
            # This fails if the sizes do not fit.
            shares = self._reader.read(self._encoder.vectors(["."])).tag_shares
            tags = dict(zip(network.outcomes.tags, range(shares.shape[1]), strict=True))
        self._tag_places = np.array([tags.get(label, 0) for label in model.labels])
        self._is_tag = np.array([label in tags for label in model.labels])

    def read(self, workspace: Workspace, sentences: Sequence[tuple[Sequence[str], NativeSentence]]) -> None:
        encoded = self._encoder.read(words for words, _ in sentences)
        for (_, sentence), vectors in zip(sentences, encoded, strict=True):
            workspace.stop_if_asked()
            boundaries, tags, heads = self._reader.read(vectors)
            sentence.judge_by(
                boundaries, np.ascontiguousarray(tags[:, self._tag_places] * self._is_tag), heads
            )


@contextmanager
def _explaining_damage() -> Iterator[None]:
    try:
        yield
    except (ImportError, MemoryError, PhrasalError):
        raise
    except Exception as error:  # safetensors and the runtime have no common class
        raise PhrasalError(f"the grammar's network is damaged ({error}); learn it again") from None


def _with_markings(model: Model, markings: Sequence[tuple[str, str]]) -> Model:
    numbers = {label: number for number, label in enumerate(model.labels) if not model.hidden[number]}
    bits = {(model.labels[label], function): tags for label, function, tags in model.markings}
    return model._replace(
        markings=[(numbers[each[0]], each[1], bits.get(each, 0)) for each in markings if each[0] in numbers]
    )


def _last_layer(model: Model, network: Network) -> NativeJudge:
    """Its rows in the order of `visible_labels`."""
    outcomes, weights = network.outcomes, network.weights
    places = {name: place for place, name in enumerate([*outcomes.labels, *outcomes.markings], 1)}
    names = [*model.labels, "", *((model.labels[label], function) for label, function, _ in model.markings)]
    rows = [0, *(places.get(name, -1) for name in names)]
    return NativeJudge(
        weights["widths.weight"],
        np.pad(weights["spans.weight"], [(0, 1), (0, 0)])[rows],
        np.append(weights["spans.bias"], np.float32(NEVER))[rows],
        SHARES | {"head_share": HEAD_SHARE},
    )
