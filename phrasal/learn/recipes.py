"""The configurations of the clusterer. docs/benchmarks.md shows what each departure from the paper gives."""

from dataclasses import dataclass, replace

from phrasal.learn.splitter import Criterion
from phrasal.treebank.features import ALIGNED_FEATURES, FEATURES, PAPER_FEATURES


@dataclass(frozen=True)
class Recipe:
    features: tuple[str, ...]
    intermediate_features: tuple[str, ...]  # what intermediate nodes have besides
    one_intermediate: bool  # whether they start as one category, and not as one for each label
    count_twice: bool  # whether trees count as they are, as well as with rare words masked
    criterion: Criterion
    word_model: str
    smoothing: float
    decoder: str  # for the tuning set
    selection_radius: int
    rare_below: int = 5


PAPER = Recipe(
    features=tuple(feature.name for feature in PAPER_FEATURES),
    intermediate_features=("heir", *(feature.name for feature in ALIGNED_FEATURES)),
    one_intermediate=True,
    count_twice=True,
    criterion=Criterion(),
    word_model="paper",
    smoothing=0,
    decoder="viterbi",
    selection_radius=0,
)

DEFAULT = Recipe(
    features=tuple(feature.name for feature in FEATURES),
    intermediate_features=(
        "next1",
        "next2",
        "next1_head",
        "next1_head_tag",
        "next1_inside_position",
        "next2_inside_position",
    ),
    one_intermediate=False,
    count_twice=False,
    criterion=Criterion(
        rule_penalty=0.25, value_penalty=5, fresh_starts=(50, 100, 200, 350, 550, 800, 1100, 1500)
    ),
    word_model="spelling",
    smoothing=0.05,
    decoder="brackets",
    selection_radius=3,
)

MEMBER_CRITERION = replace(DEFAULT.criterion, feature_share=0.3)
