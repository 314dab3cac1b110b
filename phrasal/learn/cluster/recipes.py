"""The configurations of the clusterer. bench/ablation.py shows what each departure from the paper gives."""

from dataclasses import dataclass, field, replace

from phrasal.learn.cluster.selection import Rule
from phrasal.learn.cluster.splitter import Criterion
from phrasal.learn.cues.learning import CueRecipe
from phrasal.trees.features import ALIGNED_FEATURES, ALL_FEATURES, FEATURES, PAPER_FEATURES

MEMBER_CRITERION = Criterion(
    rule_penalty=0.25,
    value_penalty=3,
    feature_share=0.2,
    fresh_starts=(100, 300, 600, 1000, 1500, 2200, 3200),
)
# A member's splits are chosen among fewer features, so it needs more than the first has.
MEMBER_GROWTH = 1.25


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
    selection: Rule
    rare_below: int = 5
    cues: CueRecipe = field(default_factory=CueRecipe)
    member_criterion: Criterion = MEMBER_CRITERION  # for a forest's members after the first


PAPER = Recipe(
    features=tuple(feature.name for feature in PAPER_FEATURES),
    intermediate_features=("heir", *(feature.name for feature in ALIGNED_FEATURES)),
    one_intermediate=True,
    count_twice=True,
    criterion=Criterion(),
    word_model="paper",
    smoothing=0,
    decoder="viterbi",
    selection=Rule(),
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
        rule_penalty=0.25,
        value_penalty=5,
        # These make one grammar overfit, and the members of a forest differ usefully.
        left_out=frozenset(
            {"first_word", "last_word", "parent_head_tag", "left_sibling_head_tag", "right_sibling_head_tag"}
        ),
        fresh_starts=(50, 100, 200, 350, 550, 800, 1100, 1500, 2200, 3200, 4500),
    ),
    word_model="spelling",
    smoothing=0.05,
    decoder="brackets",
    # The curve flattens, so only checkpoints far apart, on many sentences, differ by more than noise.
    selection=Rule(most_held_out=1200, widening=50, patience=300, split_cost=2e-4),
)

FOR_DEPENDENCIES = replace(DEFAULT, features=tuple(feature.name for feature in ALL_FEATURES))
