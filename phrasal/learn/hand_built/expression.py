"""`learn sql`: the user's own expression, and the features that it may read."""

import re
import textwrap

import duckdb
import polars as pl

from phrasal.errors import PhrasalError
from phrasal.interfaces import command
from phrasal.learn.corpora import Corpora
from phrasal.learn.hand_built.scheme import HORIZONTAL, Scheme, evaluate, learn_by_hand, markov_order, shapes
from phrasal.store.connection import Store
from phrasal.trees.features import ALIGNED_FEATURES, ALL_FEATURES

MOST_VALUES_SHOWN = 5

_STORED = {
    "label": "The treebank's label, without function tags. An intermediate node has @ and its phrase's, "
    "or in a dependency tree its head's tag.",
    "kind": "phrase, tag or intermediate.",
    **{feature.name: feature.description for feature in ALL_FEATURES},
}
_DERIVED = {
    "word": "For a tag, its word.",
    "children": "The list of its children's labels.",
    "right_edge": "The list of the labels of its last child, of that one's last child, and so on.",
}
_ALIGNED = {feature.name: feature.description for feature in ALIGNED_FEATURES}
_OF_INTERMEDIATES = re.compile(rf"\b({'|'.join(_ALIGNED)})\b|'intermediate'", re.IGNORECASE)


def list_features(store: Store, corpus: str | None) -> pl.DataFrame:
    """Each feature's name and description, and with a corpus its commonest values there."""
    described = _STORED | _DERIVED | _ALIGNED
    features = pl.DataFrame({"feature": list(described), "description": list(described.values())})
    if corpus is None:
        return features
    names = [*_STORED, *_ALIGNED]
    values = store.frame("hand_built/common_values", corpus=corpus, names=names, most=MOST_VALUES_SHOWN)
    return features.join(values, "feature", "left", maintain_order="left")


def learn_expression(
    corpora: Corpora, name: str, expression: str, horizontal: object, show_progress: bool
) -> None:
    order = markov_order("horizontal", horizontal, list(HORIZONTAL))
    shown = " ".join(expression.split())

    def find_scheme() -> Scheme:
        found = _evaluate(corpora, expression)
        named_by_value = set(found.filter(pl.col("values").list.first() == pl.col("label"))["label"])

        def describe(label: str, values: list[str | None]) -> tuple[str, list[str]]:
            """A value that begins with the label, as NP^S does, is the name. Any other follows the label."""
            (value,) = values
            if not value:
                return f"{label}[]" if label in named_by_value else label, []
            is_name = value.startswith(label) and not value[len(label) :][:1].isalnum()
            return value if is_name else f"{label}[{value}]", [f"({shown}) is {value}"]

        return Scheme(found, describe, order)

    learn_by_hand(
        corpora,
        name,
        find_scheme,
        method="sql",
        options={"expression": expression, "horizontal": order},
        show_progress=show_progress,
    )


def _evaluate(corpora: Corpora, expression: str) -> pl.DataFrame:
    added = shapes(corpora)
    try:
        duckdb.SQLExpression(expression)  # refuses what is more or less than one expression
        values = evaluate(corpora, [expression], added, bool(_OF_INTERMEDIATES.search(expression)))
    except duckdb.Error as error:
        raise _bad_expression(str(error)) from None
    if values.width != 4 or values["symbol"].is_duplicated().any() or len(values) < len(added):
        raise _bad_expression("it must give one value for each node")
    return values


def _bad_expression(complaint: str) -> PhrasalError:
    features = (
        f"The features are {', '.join([*_STORED, *_DERIVED])}, and for intermediate nodes next1, next1_head "
        f"and the like. {command('features')} explains them."
    )
    return PhrasalError(f"the expression cannot be used: {complaint.strip()}\n{textwrap.fill(features, 100)}")
