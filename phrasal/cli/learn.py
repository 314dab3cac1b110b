"""`phrasal-db learn`."""

import json
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Context, Option, Typer

from phrasal.cli.common import (
    DatabasePath,
    Task,
    Threads,
    opened,
)
from phrasal.cli.measures import Longest, Tags
from phrasal.errors import warn_of_unused

if TYPE_CHECKING:
    from phrasal import Database, Grammar

app = Typer(help="Learn a grammar from a corpus.", no_args_is_help=True)

Name = Annotated[str, Option("--name", metavar="NAME", help="The name of the new grammar.")]
Corpus = Annotated[
    list[str] | None,
    Option(metavar="NAME", help="The corpus to learn from; repeat it for several. By default, train."),
]
Tune = Annotated[
    str | None,
    Option(metavar="NAME", help="The corpus to choose settings on. By default, held-out sentences."),
]
Seed = Annotated[int, Option(metavar="N", help="The same seed gives the same grammar.")]
Splits = Annotated[int | None, Option(metavar="N", help="Make at most this many splits, and tune nothing.")]
From = Annotated[
    str | None, Option("--from", metavar="NAME", help="The grammar to start from. By default, the newest.")
]
Average = Annotated[
    bool, Option("--average", help="Weigh merged categories equally, and not by their counts.")
]
Cues = Annotated[bool, Option(help="Also learn the cues that correct the decoder's choice of brackets.")]
Horizontal = Annotated[
    str, Option(metavar="H", help="How many siblings an intermediate node remembers: 0, 1, 2, '<=2' or inf.")
]


def announce(db: "Database", grammar: "Grammar") -> None:
    row = db.info().grammars.filter(grammar=grammar.name).row(0, named=True)
    options = json.loads(row["options"])
    network = "".join(
        f", and a network whose own held-out {measure} is {score:.2f}"
        for measure in ("F1", "LAS")
        if (score := options.get(f"held_out_{measure.lower()}")) is not None
    )
    print(f"{grammar.name}: {row['categories']:,} categories, {row['rules']:,} rules{network}")


@app.command()
def cluster(
    context: Context,
    database: DatabasePath,
    name: Name = "cluster",
    corpus: Corpus = None,
    tune: Tune = None,
    seed: Seed = 0,
    paper: Annotated[bool, Option("--paper", help="Do as Headden, Charniak and Johnson (2006) did.")] = False,
    splits: Splits = None,
    cues: Cues = True,
) -> None:
    """Split categories by their context while parsing improves."""
    if paper:
        warn_of_unused("with --paper, which learns no cues", cues=cues and _is_given(context, "cues"))
    with opened(database, write=True) as db:
        announce(
            db,
            db.learn.cluster(
                name, corpus=corpus or "train", tune=tune, seed=seed, paper=paper, splits=splits, cues=cues
            ),
        )


@app.command()
def forest(
    database: DatabasePath,
    name: Name = "forest",
    corpus: Corpus = None,
    tune: Tune = None,
    seed: Seed = 0,
    size: Annotated[int, Option(metavar="N", help="How many grammars.")] = 12,
    splits: Splits = None,
    cues: Cues = True,
) -> None:
    """Grow randomized clusterings that parse together, and better than one does."""
    with opened(database, write=True) as db:
        announce(
            db,
            db.learn.forest(
                name, corpus=corpus or "train", tune=tune, seed=seed, size=size, splits=splits, cues=cues
            ),
        )


@app.command()
def neural(
    database: DatabasePath,
    encoder: Annotated[
        str,
        Option(
            metavar="NAME",
            help="A model on Hugging Face or a folder, such as FacebookAI/roberta-base for English, "
            "or FacebookAI/xlm-roberta-base for any language.",
        ),
    ],
    name: Name = "neural",
    from_: From = None,
    corpus: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help="The corpus to learn from; repeat it for several. By default, the grammar's own.",
        ),
    ] = None,
    tune: Tune = None,
    seed: Seed = 0,
) -> None:
    """Give a grammar a pretrained encoder as its judge: the most accurate method."""
    with opened(database, write=True) as db:
        announce(db, db.learn.neural(name, encoder=encoder, from_=from_, corpus=corpus, tune=tune, seed=seed))


@app.command()
def sql(
    database: DatabasePath,
    expression: Annotated[str, Argument(metavar="EXPRESSION", help="Such as \"label || '^' || parent\".")],
    name: Name = "sql",
    corpus: Corpus = None,
    horizontal: Horizontal = "<=2",
) -> None:
    """Split labels by your own SQL expression over what `features` lists."""
    with opened(database, write=True) as db:
        announce(db, db.learn.sql(expression, name, corpus=corpus or "train", horizontal=horizontal))


@app.command()
def annotate(
    database: DatabasePath,
    name: Name = "annotate",
    corpus: Corpus = None,
    vertical: Annotated[
        str | None,
        Option(
            metavar="V", help="1, 2 (parents), 3 (grandparents too), or selectively '<=2' (default) or '<=3'."
        ),
    ] = None,
    horizontal: Annotated[
        str | None,
        Option(metavar="H", help="How many siblings are remembered: 0, 1, 2, '<=2' (default) or inf."),
    ] = None,
    annotations: Annotated[
        list[str] | None,
        Option(
            metavar="A,B",
            help="Any of UNARY-INTERNAL, UNARY-EXTERNAL, UNARY-DT, UNARY-RB, TAG-PA, SPLIT-IN, SPLIT-AUX, "
            "SPLIT-CC, SPLIT-%, TMP-NP, GAPPED-S, POSS-NP, SPLIT-VP, BASE-NP, DOMINATES-V, RIGHT-REC-NP, "
            "FUNCTION.",
        ),
    ] = None,
    preset: Annotated[str | None, Option(metavar="NAME", help="klein-manning, or Belz's bare or pn.")] = None,
) -> None:
    """Markovize and annotate by hand, as Klein and Manning did."""
    with opened(database, write=True) as db:
        grammar = db.learn.annotate(
            name,
            corpus=corpus or "train",
            vertical=vertical,
            horizontal=horizontal,
            annotations=annotations or (),
            preset=preset,
        )
        announce(db, grammar)


@app.command()
def kgram(
    database: DatabasePath,
    name: Name = "kgram",
    corpus: Corpus = None,
    k: Annotated[int, Option("--k", metavar="K", help="2 is the bare label; each more adds a level.")] = 3,
    parent: Annotated[bool, Option("--parent", help="Add the parent's label.")] = False,
) -> None:
    """Give each phrase the subtree below it: a tree k-grammar."""
    with opened(database, write=True) as db:
        announce(db, db.learn.kgram(name, corpus=corpus or "train", k=k, parent=parent))


@app.command()
def interpolate(
    context: Context,
    database: DatabasePath,
    first: Annotated[str, Argument(metavar="FIRST", help="The grammar that gets the weight.")],
    second: Annotated[str, Argument(metavar="SECOND", help="The grammar that gets the rest.")],
    name: Name = "interpolate",
    tune: Annotated[str | None, Option(metavar="NAME", help="The corpus to search the weight on.")] = None,
    weight: Annotated[float | None, Option(metavar="W", help="A weight from 0 to 1, and no search.")] = None,
    tags: Tags = False,
    max_length: Longest = 40,
    threads: Threads = None,
) -> None:
    """Mix two grammars linearly, with the weight that predicts best."""
    if weight is not None and tune is None:
        given = {name: _is_given(context, name) for name in ("tags", "max_length", "threads")}
        warn_of_unused("with --weight, which needs no search", **given)
    with opened(database, write=True) as db:
        grammar = db.learn.interpolate(
            first, second, name, tune=tune, weight=weight, tags=tags, max_length=max_length, threads=threads
        )
        announce(db, grammar)
        _announce_priors(db, grammar)


@app.command()
def mixture(
    database: DatabasePath,
    name: Name = "mixture",
    from_: From = None,
    components: Annotated[int, Option(metavar="K", help="How many copies.")] = 2,
    iterations: Annotated[int, Option(metavar="N", help="The most iterations of EM.")] = 30,
    held_out: Annotated[
        int, Option(metavar="N", help="How many sentences tell when to stop; 0 for none.")
    ] = 400,
    seed: Seed = 0,
) -> None:
    """Share the sentences among several copies of a grammar, by EM."""
    with opened(database, write=True) as db:
        grammar = db.learn.mixture(
            name, from_=from_, components=components, iterations=iterations, held_out=held_out, seed=seed
        )
        announce(db, grammar)
        _announce_priors(db, grammar)


@app.command()
def merge(
    database: DatabasePath,
    groups: Annotated[
        list[str], Argument(metavar="GROUP", help="Categories of one label, such as NP_1,NP_2.")
    ],
    name: Name = "merge",
    from_: From = None,
    average: Average = False,
) -> None:
    """Pool groups of a grammar's categories."""
    with opened(database, write=True) as db:
        announce(db, db.learn.merge(groups, name, from_=from_, average=average))


@app.command()
def partition(
    database: DatabasePath,
    name: Name = "partition",
    from_: From = None,
    task: Task = "parse",
    tune: Tune = None,
    seed: Seed = 0,
    paper: Annotated[bool, Option("--paper", help="Do as Belz (2002) did.")] = False,
    beam: Annotated[
        int | None, Option(metavar="N", help="How many partitions are kept: 2, or 5 with --paper.")
    ] = None,
    children: Annotated[int, Option(metavar="B", help="How many children each gets.")] = 5,
    sentences: Annotated[
        int | None, Option(metavar="X", help="How many sentences score them: 1,000, or 50 with --paper.")
    ] = None,
    average: Average = False,
    threads: Threads = None,
) -> None:
    """Search for a smaller grammar that does a task as well."""
    with opened(database, write=True) as db:
        grammar = db.learn.partition(
            name,
            from_=from_,
            task=task,
            tune=tune,
            seed=seed,
            paper=paper,
            beam=beam,
            children=children,
            sentences=sentences,
            average=average,
            threads=threads,
        )
        announce(db, grammar)


def _is_given(context: Context, option: str) -> bool:
    source = context.get_parameter_source(option)
    return source is not None and source.name == "COMMANDLINE"


def _announce_priors(db: "Database", grammar: "Grammar") -> None:
    components = db.sql("from mixture_components").filter(grammar=grammar.name).sort("component")
    for number, source, prior in components.select("component", "source", "prior").iter_rows():
        print(f"component {number}, from {source}: prior {prior:.3f}")
