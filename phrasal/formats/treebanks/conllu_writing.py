"""Parses as CoNLL-U."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from unicodedata import normalize

from phrasal.formats.treebanks.columns import DECLARATION
from phrasal.formats.treebanks.conllu import NO_SPACE, Entry, Token, read_entry
from phrasal.formats.treebanks.universal import Translator
from phrasal.trees.dependencies import BLANK, Word
from phrasal.trees.parses import Parse
from phrasal.trees.relations import as_form
from phrasal.trees.tree import tag_set_of

AT_ONCE = 1_000  # sentences of a bracketed grammar, whose lemmas one query finds

_ODD_SPACES = re.compile(r"\s{2,}|[^\S \xa0\u202f]")
_WRITTEN_ANEW = re.compile(r"#\s*(?:sent_id|text)\s*=")


def to_conllu(parses: Iterable[Parse]) -> Iterator[str]:
    """Each parse as CoNLL-U, with a blank line after it. An empty sentence gives nothing.

    Parses of CoNLL-U keep its comments, words, multiword tokens and spacing. The relations of a bracketed
    grammar are not UD's, so they are written as subtypes of `dep`.
    """
    return written(parses, AT_ONCE)


def written(parses: Iterable[Parse], at_once: int) -> Iterator[str]:
    remaining, translator, names = (each for each in parses if each.status != "empty"), Translator(), Names()
    for first in remaining:
        if tag_set_of(first.tree).has_dependencies:
            batch, words = [first], [first.words]
        else:
            batch = [first, *islice(remaining, at_once - 1)]
            words = translator.translated([each.words for each in batch], tag_set_of(first.tree))
        for parse, own in zip(batch, words, strict=True):
            yield names.named(entry_of(parse, own), parse.id, parse.file, parse.row)


class Names:
    """No two sentences of one output may share a `sent_id`."""

    def __init__(self) -> None:
        self._uses, self._count = Counter[str](), 0
        self._document: tuple[str | None, int | None] = None, None

    def named(self, entry: Entry, id: str | None, file: str | None = None, row: int | None = None) -> str:
        """The whole sentence. One that has no name of its own begins a document if its file or row does."""
        self._count += 1
        name = wanted = "_".join((id or str(self._count)).split())
        while name in self._uses:
            self._uses[wanted] += 1
            name = f"{wanted}-{self._uses[wanted]}"
        self._uses[name] = 1
        own = {"sent_id": name, "text": entry.text}
        comments = [
            f"# {key} = {own.pop(key)}" if key in own else line
            for line in entry.comments
            for key in [line[1:].partition("=")[0].strip()]
            if key in own or not _WRITTEN_ANEW.match(line)
        ]
        if (file, row) != self._document and not entry.comments:
            document = f"{file or ''}{'' if row is None else f'#{row}'}"
            comments.append(
                "# newdoc" + f" id = {normalize('NFC', '_'.join(document.split()))}" * bool(document)
            )
        self._document = file, row
        comments += [f"# {key} = {value}" for key, value in own.items()]
        return f"{entry._replace(comments=comments)}\n\n"


def entry_of(parse: Parse, words: Sequence[Word]) -> Entry:
    if parse.given_conllu is not None:
        return _as_given(read_entry(parse.given_conllu), words)
    if parse.text is None or not parse.offsets:
        return entry_of_words(words)
    return entry_in_text(words, parse.text, parse.offsets, parse.runs_on)


def entry_in_text(words: Sequence[Word], text: str, spans: Sequence[tuple[int, int]], runs_on: bool) -> Entry:
    """With the writer's forms and spacing. `text` starts where the first span does."""
    return entry_of_words(words, list(_tokens_in_text(words, text, spans, runs_on)))


def entry_of_words(words: Sequence[Word], tokens: Sequence[Token] = ()) -> Entry:
    """By default each word is a token, with a space after it."""
    tokens = tokens or [Token(_tidy(as_form(word.form)), at, at + 1) for at, word in enumerate(words)]
    written = []
    for form, start, end, notes in tokens:
        for own, lemma, tag, own_tag, features, head, relation, _, _ in words[start:end]:
            shown, misc = (form, notes) if end - start == 1 else (_tidy(as_form(own)), BLANK)
            written.append(
                Word(shown, _tidy(as_form(lemma)), tag, own_tag, features, head, relation, BLANK, misc)
            )
    return Entry((), written, tokens)


def _tokens_in_text(
    words: Sequence[Word], text: str, spans: Sequence[tuple[int, int]], runs_on: bool
) -> Iterator[Token]:
    """Words that share characters are one token."""
    shift, first = spans[0][0], 0
    for after, (_, end) in enumerate(spans, 1):
        if after < len(spans) and spans[after][0] < end:
            continue
        form = text[spans[first][0] - shift : end - shift]
        if after - first == 1 and (not form.strip() or "\n" in form):  # a line's end may have cut it
            form = as_form(words[first].form)
        if after < len(spans):
            has_space = any(map(str.isspace, text[end - shift : spans[after][0] - shift]))
        else:
            has_space = not runs_on
        yield Token(_tidy(form), first, after, BLANK if has_space else NO_SPACE)
        first = after


def _as_given(given: Entry, parsed: Sequence[Word]) -> Entry:
    """Nothing stays of the given analysis."""
    tokens = _spaced_as_text(given)
    notes = {token.start: token.notes for token in tokens if token.end - token.start == 1}
    words = [
        new._replace(form=old.form, notes=notes.get(at, old.notes))
        for at, (old, new) in enumerate(zip(given.words, parsed, strict=True))
    ]
    return Entry([each for each in given.comments if not DECLARATION.match(each)], words, tokens)


def _spaced_as_text(entry: Entry) -> Sequence[Token]:
    """Many tools write the text, and say nothing of its spaces."""
    text, tokens = entry.comment("text"), list[Token]()
    if text is None or any(not token.has_space_after for token in entry.tokens):
        return entry.tokens
    for token in entry.tokens:
        if not text.startswith(token.form):
            return entry.tokens
        if (rest := text[len(token.form) :]) and not rest[0].isspace():
            token = token._replace(notes=NO_SPACE if token.notes == BLANK else f"{token.notes}|{NO_SPACE}")
        tokens.append(token)
        text = rest.lstrip()
    return tokens


def _tidy(text: str) -> str:
    """CoNLL-U allows only composed characters, and only single spaces within a word."""
    if text.isascii() and text.isalnum():
        return text
    return normalize("NFC", _ODD_SPACES.sub(" ", text.strip())) or BLANK
