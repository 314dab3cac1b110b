"""Head-outward binarization of a table of nodes.

A phrase gives up one child at each step: those left of the heir, outermost first, then those right of it,
outermost first. So `[C <D> E F]` unpacks C, F, E, D. Step 0 is the phrase itself, and each later step that
still covers two children is an intermediate node.

A treebank of dependencies whose heads come last gives up the right side first, since its adpositions are
there. With `by_head`, intermediate nodes are named after their head's tag, so that all relations share them.
"""

import polars as pl
from polars import col, when

INTERMEDIATE_MARK = "@"
HORIZON = 4  # how many of the children still to come an intermediate node is linked to


def of(link: str, column: str | pl.Expr) -> pl.Expr:
    """A column of the node that `<link>_node` points to."""
    return (col(column) if isinstance(column, str) else column).gather(col(f"{link}_node"))


def heads_come_last(nodes: pl.DataFrame) -> bool:
    """Whether the phrases of a table from `flatten` have more words before their heads than after them."""
    so_far = col("word").is_not_null().cum_sum().cast(pl.Int64)
    first, head, last = (of(link, so_far) for link in ("first", "head", "last"))
    return bool(nodes.select((head - first).sum() > (last - head).sum()).item())


def binarize(nodes: pl.DataFrame, by_head: bool = False, right_first: bool = False) -> pl.DataFrame:
    """Append the intermediate nodes to a table from `flatten`, and link every node to its neighbours."""
    namesake = of("head", "label") if by_head else col("label")
    steps = _steps(nodes.with_columns(namesake=namesake), right_first).rechunk()
    children = nodes["node", "parent_node"].drop_nulls().sort("parent_node", "node")["node"]

    def child(position: pl.Expr, of_parent: bool = False) -> pl.Expr:
        """The child of the node's phrase (or else of its parent) at a position, if there is one."""
        first, count = (of("parent", name) if of_parent else col(name) for name in ("offset", "child_count"))
        return pl.lit(children).gather(when(position.is_between(0, count - 1)).then(first + position))

    step, is_intermediate = col("step"), col("step") > 0
    has_left, has_right = (col(end) != col("heir_position") for end in ("first_covered", "last_covered"))
    leftwards = has_left & ~has_right if right_first else has_left
    steps = steps.with_columns(
        given_up=child(when(leftwards).then("first_covered").otherwise("last_covered")),
        heir_node=child(col("heir_position")),
        leftmost_node=child(col("first_covered")),
        rightmost_node=child(col("last_covered")),
    )
    rest = when(step + 2 < col("child_count")).then("next_step").otherwise("heir_node")
    # The intermediate nodes of a phrase follow one another, each to give up one child, and the last two.
    ahead = [col("given_up")]
    for i in range(1, HORIZON):
        left = col("child_count") - step - i
        ahead.append(when(left > 1).then(col("given_up").shift(-i)).when(left == 1).then("heir_node"))
    return steps.with_columns(
        left_node=when(leftwards | (col("child_count") == 1)).then("given_up").otherwise(rest),
        right_node=when(col("child_count") > 1).then(when(leftwards).then(rest).otherwise("given_up")),
        first_node=pl.coalesce(of("leftmost", "first_node"), "first_node"),
        last_node=pl.coalesce(of("rightmost", "last_node"), "last_node"),
        left_sibling_node=child(col("first_position") - 1, of_parent=True),
        right_sibling_node=child(col("last_position") + 1, of_parent=True),
        **{f"next{i + 1}_node": when(is_intermediate).then(node) for i, node in enumerate(ahead)},
    ).drop("namesake", "given_up", "offset", "next_step", "position")


def _steps(nodes: pl.DataFrame, right_first: bool) -> pl.DataFrame:
    """The nodes and then the intermediates, each with the range of children that it covers."""
    count, heir, step = col("child_count"), col("heir_position"), col("step")
    intermediate_count = (count - 2).clip(0)
    nodes = nodes.with_columns(
        offset=count.cum_sum() - count,
        next_step=(len(nodes) + intermediate_count.cum_sum() - intermediate_count).cast(pl.UInt32),
    )
    intermediates = (
        nodes.filter(count > 2)
        .with_columns(step=pl.int_ranges(1, count - 1, dtype=pl.Int32))
        .explode("step")
        .with_columns(
            node=(col("next_step") + step - 1).cast(pl.UInt32),
            next_step=(col("next_step") + step).cast(pl.UInt32),
            parent_node="node",
            label=(INTERMEDIATE_MARK + col("namesake").cast(pl.String)).cast(nodes["label"].dtype),
        )
    )
    first_covered = (step - (count - 1 - heir)).clip(0) if right_first else pl.min_horizontal(step, heir)
    last_covered = count - 1 - (step - first_covered)
    return pl.concat([nodes.with_columns(step=pl.lit(0, pl.Int32)), intermediates]).with_columns(
        first_covered=first_covered,
        last_covered=last_covered,
        # Its place among its parent's children. An intermediate node's parent is its own phrase.
        first_position=when(step > 0).then(first_covered).otherwise("position"),
        last_position=when(step > 0).then(last_covered).otherwise("position"),
    )
