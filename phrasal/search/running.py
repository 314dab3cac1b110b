"""Running a pattern's queries within the limits, and warning where function tags change the count."""

import warnings
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress

import duckdb
import polars as pl

from phrasal.errors import PhrasalError
from phrasal.interfaces import option, quoted
from phrasal.limits import SEARCH_LIMITS
from phrasal.measures import constructions
from phrasal.measures.groups import Groups
from phrasal.search.corpus import Corpus, Result
from phrasal.search.function_tags import widened_text, without_function_tags
from phrasal.search.node_groups import NodeGroups
from phrasal.search.pattern import Description, Pattern, descriptions_in
from phrasal.search.showing import Listing, Spans
from phrasal.store.engine import text_list
from phrasal.store.printing import united

_PARTS = 8  # into which a run of trees is cut, if it is past a limit
# By the errors of sql/search/limit_pairs.sql and limit_listing.sql.
_REFUSALS = {
    "too many partial matches": f"has more than {SEARCH_LIMITS.partial_matches:,} partial matches, where one "
    "in a long tree counts as several; put labels in place of __, or use fewer names and closer relations",
    "too much to list": f"has matches whose trees come to more than {SEARCH_LIMITS.listed:,} characters, "
    "and each is listed with its sentence; count them, perhaps by file, or use a narrower pattern",
}


def count(corpus: Corpus, pattern: Pattern) -> int:
    found = _count(corpus, pattern)
    _warn_if_narrow(corpus, pattern, found)
    return found


def listed(corpora: Sequence[Corpus], pattern: Pattern, listing: Listing) -> pl.DataFrame:
    frames = [pl.concat(_frames(each, pattern, listing)) for each in corpora]
    for corpus, frame in zip(corpora, frames, strict=True):
        _warn_if_narrow(corpus, pattern, None if listing.sample else len(frame))
    if listing.sample is None and listing.sort is None:
        return pl.concat(frames)
    return corpora[0].store.query(listing.arranged("from found", _names(corpora)), found=pl.concat(frames))


def spans(corpus: Corpus, pattern: Pattern) -> pl.DataFrame:
    found = pl.concat(_frames(corpus, pattern, Spans()))
    _warn_if_narrow(corpus, pattern, len(found))
    return found


def by_group(corpus: Corpus, patterns: Mapping[str, Pattern], groups: Groups | NodeGroups) -> pl.DataFrame:
    """With a column for each pattern."""
    tables = {}
    for name, pattern in patterns.items():
        tables[name] = pl.concat(_frames(corpus, pattern, groups))
        _warn_if_narrow(corpus, pattern, int(tables[name]["matches"].sum()))
    if isinstance(groups, NodeGroups):
        return groups.side_by_side(tables)
    sums = [groups.added_up([table]) for table in tables.values()]
    columns = [table["matches"].alias(name) for name, table in zip(tables, sums, strict=True)]
    return sums[0].drop("matches").hstack(columns)


def printed(corpora: Sequence[Corpus], pattern: Pattern, result: Result) -> str:
    query = united([each.query(pattern, result, None) for each in corpora])
    for each in corpora:
        _warn_if_narrow(each, pattern, None)
    if isinstance(result, Listing):
        return result.arranged(query, _names(corpora))
    is_sum = result is None and len(corpora) > 1
    return f"select sum(matches)::bigint as matches from (\n{query}\n)" if is_sum else query


def _names(corpora: Sequence[Corpus]) -> str:
    return text_list(each.record.name for each in corpora)


def _count(corpus: Corpus, pattern: Pattern, widened: Collection[Description] = ()) -> int:
    return sum(frame.item() for frame in _frames(corpus, pattern, None, widened))


def _frames(
    corpus: Corpus, pattern: Pattern, result: Result, widened: Collection[Description] = ()
) -> Iterator[pl.DataFrame]:
    """Of all the trees at once, or else of ever shorter runs, so that no corpus is refused for its size."""
    left = range(1, max(corpus.last_sentence, 1) + 1)
    size = len(left)
    while run := left[:size]:
        try:
            yield corpus.store.slow_query(corpus.query(pattern, result, run, widened))
            left = left[size:]
        except duckdb.Error as error:
            if not (refusal := next((text for key, text in _REFUSALS.items() if key in str(error)), None)):
                raise
            if len(run) <= SEARCH_LIMITS.trees:
                place = f"{corpus.record.name}, sentences {run[0]:,} to {run[-1]:,}"
                raise PhrasalError(f"{place}: the pattern {quoted(pattern.text)} {refusal}") from None
            size = max(len(run) // _PARTS + 1, SEARCH_LIMITS.trees)


def _warn_if_mistyped(corpus: Corpus, pattern: Pattern) -> None:
    """Of a pattern that found nothing. It may well be a word that the corpus lacks, so this is no error."""
    if (name := pattern.text.strip()) in constructions.NAMES:
        warnings.warn(
            f"found no word {name!r}; for the construction, write {option('construction', name)}",
            stacklevel=1,
        )
    categories = {category for _, category in corpus.kinds}
    for label in (label for each in descriptions_in(pattern) for label in each.labels):
        if label not in categories and label.upper() in categories and not corpus.has_word(label):
            warnings.warn(f"found no word {label!r}; the label is written {label.upper()}", stacklevel=1)


def _warn_of_multiwords(corpus: Corpus, pattern: Pattern) -> bool:
    """Whether the pattern names any. One that is a label too, as the French aux is, is taken for that."""
    if not corpus.record.tag_set.has_dependencies:
        return False
    labels = {each for kind in corpus.kinds for each in kind}
    words = [label for each in descriptions_in(pattern) for label in each.labels if label not in labels]
    if token := next((word for word in words if word in corpus.multiwords), None):
        warnings.warn(
            f"{corpus.record.name}: {token!r} is a multiword token, and patterns see only its words; "
            "search for those, with a . and spaces between them",
            stacklevel=1,
        )
    return token is not None


def _warn_if_narrow(corpus: Corpus, pattern: Pattern, found: int | None) -> None:
    if found == 0:
        _warn_if_mistyped(corpus, pattern)
    if _warn_of_multiwords(corpus, pattern):
        return
    is_plain = corpus.record.is_parsed and not corpus.record.tag_set.has_dependencies  # which have subtypes
    if is_plain or not (narrow := without_function_tags(pattern, corpus.kinds)):
        return
    with suppress(PhrasalError):  # a search that is past a limit would be no advice
        found = _count(corpus, pattern) if found is None else found
        if (with_tags := _count(corpus, pattern, narrow)) != found:
            examples = " and ".join(list(dict.fromkeys(narrow.values()))[:2])
            warnings.warn(
                f"{corpus.record.name}: {quoted(pattern.text)} finds {found:,}, but "
                f"{quoted(widened_text(pattern, list(narrow)))} finds {with_tags:,}; "
                f"labels such as {examples} need the @",
                stacklevel=1,
            )
