"""What cues in raw text test together. `phrasal/text/learned/facts.py` explains the names."""

from collections.abc import Iterable

from phrasal.learn.cues.fitting import Regression


def _each_with(fact: str, templates: Iterable[str]) -> list[str]:
    return [f"{fact} {template}".strip() for template in templates]


TOKENS = Regression(
    "token",
    _each_with(
        "space+1",
        [
            *("text-2", "text-1", "text+1", "text+2", "text-2 text-1", "text-1 text+1", "text+1 text+2"),
            *("text-3 text-2 text-1", "text-2 text-1 text+1", "text-1 text+1 text+2", "text+1 text+2 text+3"),
            *("shape-1 shape+1", "text-1 shape+1", "shape-1 text+1", "ending-1 text+1", "ending-1 ending+1"),
            *("beginning-1 beginning+1", "shape-1 size-1 text+1 space+2", "shape-1 size-1 count-1 text+1"),
            *("shape-2 space-1 text-1 shape+1", "shape-1 text+1 space+2 shape+2", "shape-1 text+1 text+2"),
            *("text-2 text-1 shape+1", "shape-2 shape-1 shape+1 shape+2", "shape-1 count-1 shape+1 count+1"),
            *("space-1 text-1 shape+1 size+1", "text-2 shape-1 size-1 text+1", "size-2 text-1 size+1"),
            *("margin-1", "margin-1 shape-1 shape+1", "margin-1 across_size-1 across_count-1", "across-1"),
            *("left-1", "right-1", "left-1 right-1", "left-1 right_tag-1", "left_tag-1 right-1"),
            *("left_size-1 right_size-1 across_size-1", "left_tag-1 right_tag-1 across_tag-1"),
            *("left_size-1 left_count-1 right_size-1 right_count-1", "left-1 right_size-1 right_count-1"),
            "left_size-1 left_count-1 right-1",
        ],
    ),
    l1_penalty=1,
    epochs=3,
    rate=0.2,
    least_count=1,
    least_weight=0.01,
)
SENTENCES = Regression(
    "sentence",
    _each_with(
        "space+1",
        [
            *("text-1", "text+1", "text-2 text-1", "text-1 text+1", "text+1 text+2", "shape-1 shape+1"),
            *("text-1 shape+1", "shape-1 text+1 shape+1", "text-2 text-1 shape+1", "text-1 text+1 space+2"),
            *("shape-2 space-1 text-1 shape+1", "shape-2 size-2 shape-1 shape+1", "shape-1 shape+1 shape+2"),
            *("shape-3 shape-2 shape-1 shape+1", "tag-1 tag+1 shape+1", "tag-2 tag-1 tag+1", "tag-2 shape-1"),
            *(
                "tag-1 tag+1 tag+2",
                "shape-1 shape+1 tag+1 tag+2",
                "text-1 tag+1",
                "tag-1 text+1",
                "last-1 shape+1",
            ),
            *("shape-1 text+1 tag+2", "shape-1 shape+1 space+2"),
        ],
    ),
    l1_penalty=1,
    epochs=2,
    rate=0.2,
    least_count=1,
    least_weight=0.01,
)
WORDS = Regression(
    "words",
    [
        *("seen_count seen_share", "word_size stem_count whole_count rival_count", "words", "stem word_size"),
        *("word_size seen_share stem_count stem_size", "words text-1", "words text+1", "words tag-1"),
        *("words tag+1", "words tag-2 tag-1", "words ending-1", "words text-2", "words tag-1 tag+1"),
        *("words text-2 text-1", "words text+2", "words shape"),
        *_each_with(
            "prefix suffix",
            [
                *("", "shape", "stem_count stem_tag", "stem_count whole_count", "stem_count rival_count"),
                *("stem_size stem_count", "stem_first", "stem_beginning", "stem_last", "stem_ending"),
                *("stem_long_ending", "tag-1 stem_tag", "stem_tag tag+1", "text-1", "text+1", "seen_share"),
            ],
        ),
    ],
    l1_penalty=0.5,
    epochs=4,
    least_count=1,
    least_weight=0.01,
)

_STOPS = ("stop", "wide stop")
# A writer left out the space after a stop. Treebanks seldom show it, and their stops within tokens mislead.
_RUN_TOGETHER = {"space-1": "0", "shape-1": "stop", "space+1": "0", "shape+1": "capitalized"}
# What holds in most writing, in log odds. A treebank's cues add to these, so they decide what it never shows.
HABITS: dict[str, list[tuple[dict[str, str], float]]] = {
    "token": [
        ({"space+1": "1"}, 5),
        ({"space+1": "0"}, 0.5),
        *(({"space+1": "0", "shape+1": shape}, 3) for shape in (*_STOPS, "pause", "closing", "right quote")),
        *(({"space+1": "0", "shape-1": shape}, 3) for shape in ("wide stop", "opening", "left quote")),
        *(({"shape-2": shape, **_RUN_TOGETHER}, 8) for shape in ("small", "capitalized")),
        *(
            ({"space+1": "0", **facts}, -10)
            for mark in ".,"
            for facts in (
                {"shape-1": "number", "text+1": mark, "space+2": "0", "shape+2": "number"},
                {"shape-2": "number", "space-1": "0", "text-1": mark, "shape+1": "number"},
            )
        ),
    ],
    "sentence": [
        *(({"space+1": space}, -5) for space in "01"),
        ({"shape-1": "stop", "space+1": "1"}, 7),
        ({"shape-1": "wide stop"}, 7),
        ({"shape-2": "small", **_RUN_TOGETHER}, 8),
        # Among capitals, a word of one letter only looks like a sentence's first.
        ({"shape-1": "capitals", "shape+1": "capitalized", "size+1": "1", "shape+2": "capitals"}, -8),
        *(({"shape-1": shape, "shape+1": "small"}, -3) for shape in (*_STOPS, "right quote")),
        *(({"shape+1": shape}, -8) for shape in (*_STOPS, "pause", "closing", "right quote")),
        *(
            ({"shape-2": stop, "shape-1": closer, **spacing}, 6)
            for stop, spacing in zip(_STOPS, [{"space+1": "1"}, {}], strict=True)
            for closer in ("closing", "right quote")
        ),
        (
            {"shape-2": "stop", "space-1": "0", "shape-1": "quote", "space+1": "1", "shape+1": "capitalized"},
            6,
        ),
    ],
    "words": [
        ({"word_size": "1", "seen_share": "-1"}, 2),
        ({"seen_share": "-1"}, -1),
        ({"seen_share": "0"}, -2),
        *(({"seen_share": str(share)}, share - 2) for share in (1, 3, 4)),
    ],
}
