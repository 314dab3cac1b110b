"""Which corpora and grammars a database has."""

from typing import TYPE_CHECKING, NamedTuple

from phrasal.errors import PhrasalError, unknown
from phrasal.interfaces import command, option
from phrasal.store import metadata
from phrasal.store.connection import Store
from phrasal.store.unfinished import require_finished, unfinished_loads, warn_of_unfinished
from phrasal.trees.brackets import parse_tree
from phrasal.trees.normalize import normalize, prune
from phrasal.trees.tag_set import USUAL, TagSet
from phrasal.trees.tree import Tree

if TYPE_CHECKING:
    import polars as pl


class CorpusRecord(NamedTuple):
    name: str
    tag_set: TagSet
    is_parsed: bool = False  # from raw text, by us

    @property
    def punctuation(self) -> tuple[str, ...]:
        return self.tag_set.punctuation


class GrammarRecord(NamedTuple):
    name: str
    method: str
    corpus: str | None
    options: str  # JSON
    word_model: str
    smoothing: float
    start: int | None  # None for a forest, whose members have the counts
    forest: str | None
    tag_set: TagSet


def tag_set_columns(tag_set: TagSet) -> "pl.DataFrame":
    """As the tables `corpora` and `grammars` have them."""
    import polars as pl

    types = {"punctuation": pl.List(pl.String), "verbs": pl.List(pl.String), "head_rules": pl.String()}
    return pl.DataFrame([tag_set._asdict()], types | {"has_dependencies": pl.Boolean()})


def _tag_set(
    punctuation: list[str] | None,
    verbs: list[str] | None,
    head_rules: str | None,
    has_dependencies: bool | None,
) -> TagSet:
    """What an older file did not record was the usual."""
    return TagSet(
        punctuation=USUAL.punctuation if punctuation is None else tuple(punctuation),
        verbs=USUAL.verbs if verbs is None else tuple(verbs),
        head_rules=head_rules,
        has_dependencies=bool(has_dependencies),
    )


def corpora(store: Store) -> dict[str, CorpusRecord]:
    rows = store.rows("store/corpora")
    return {name: CorpusRecord(name, _tag_set(*tags), is_parsed) for name, is_parsed, *tags in rows}


def grammars(store: Store) -> dict[str, GrammarRecord]:
    """Oldest first."""
    return {
        row[0]: GrammarRecord._make([*row, _tag_set(*tags)]) for *row, tags in store.rows("store/grammars")
    }


def find_corpus(store: Store, name: str) -> CorpusRecord:
    known = corpora(store)
    if name not in known:
        require_finished(store, name)
        warn_of_unfinished(store)
        raise unknown("corpus", name, known, f"add one with {command('load')}")
    return known[name]


def chosen_corpora(store: Store, name: str | None, verb: str) -> list[str]:
    """The corpus of that name, or else all. `verb` says what for."""
    halves = unfinished_loads(store)
    if not (known := corpora(store)):
        for half in halves.values():
            raise PhrasalError(half.explained(store))
        raise PhrasalError(f"{store.name}: has no corpus to {verb}; add one with {command('load')}")
    chosen = list(known) if name is None else [find_corpus(store, name).name]
    if name is None or name in halves:
        warn_of_unfinished(store)
    return chosen


def one_corpus(store: Store, names: list[str]) -> str:
    if len(names) > 1:
        raise PhrasalError(
            f"{store.name}: has several corpora; choose from {', '.join(names)} with {option('corpus')}"
        )
    return names[0]


def view_of_arcs(tag_set: TagSet) -> str:
    """The private view that has each word's head and relation."""
    return "conllu_words" if tag_set.has_dependencies else "bracketed_arcs"


def share_texts(store: Store, names: list[str]) -> bool:
    return len(names) > 1 and store.rows("store/share_texts", corpora=names) == [(True,)]


def find_grammar(store: Store, name: str | None) -> GrammarRecord:
    """The grammar of that name, or else the newest."""
    known = grammars(store)
    if name is None:
        if not known:
            raise PhrasalError(
                f"{store.name}: has no grammar yet; {_how_to_learn(store)}, "
                "or write :english: in place of the database"
            )
        return next(record for record in reversed(known.values()) if record.forest is None)
    if (name := str(name)) not in known:  # a `Grammar` may stand for its name
        raise unknown("grammar", name, known, _how_to_learn(store))
    return known[name]


def _how_to_learn(store: Store) -> str:
    names = list(corpora(store))
    named = {"corpus": names[0]} if names and "train" not in names else {}
    return f"make one with {command('learn cluster', **named)}"


def members(store: Store, grammar: GrammarRecord) -> list[GrammarRecord]:
    """The PCFGs that a grammar is made of: a forest's members, or itself."""
    return [record for record in grammars(store).values() if record.forest == grammar.name] or [grammar]


def first_member(store: Store, grammar: str | None) -> GrammarRecord:
    return members(store, find_grammar(store, grammar))[0]


def require_name(kind: str, name: str) -> None:
    if not name.strip() or not name.isprintable():
        raise PhrasalError(f"{name!r} cannot name a {kind}; give a name of printable characters")


def require_new_grammar(store: Store, name: str) -> None:
    """Called before learning, so that no work is lost to a name that is taken."""
    store.require_writable()
    require_name("grammar", name)
    if name in grammars(store):
        raise PhrasalError(
            f"there is a grammar named {name!r} already; "
            f"choose another {option('name')}, or {command('drop')} that one"
        )


def gold_trees(
    store: Store, corpus: str, max_length: int | None = None, first_sentence: int = 1, functions: bool = False
) -> list[Tree]:
    """A corpus's trees as they are scored, with or without their function tags."""
    prepare = prune if functions else normalize
    rows = store.rows("store/trees", corpus=corpus, max_length=max_length, first_sentence=first_sentence)
    return [tree for _, text in rows if (tree := prepare(parse_tree(text)))]


def drop_corpus(store: Store, name: str) -> None:
    """Within a transaction. Grammars learned from it stay, and parse as before."""
    store.rows("store/detach_grammars", corpus=name)
    store.rows("store/forget_corpus", corpus=name)
    had_metadata = bool(metadata.columns(store, name))
    store.delete_everywhere("corpus", name)
    if had_metadata:
        store.show_metadata()


def drop_grammar(store: Store, grammar: GrammarRecord) -> None:
    """Within a transaction."""
    if grammar.forest is not None:
        raise PhrasalError(
            f"{grammar.name!r} is a member of the forest {grammar.forest!r}; drop that instead"
        )
    for name in {grammar.name, *(member.name for member in members(store, grammar))}:
        store.delete_everywhere("grammar", name)
