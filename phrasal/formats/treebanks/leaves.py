"""The ways in which a leaf holds a word and its lemma, and how a file shows which it uses."""

import re

from phrasal.trees.labels import split_tokens

_LEAF = re.compile(r"\((?!(?:ID|CODE)\s|(?!NUM)[^\s()]++\s++0\))[^\s()]+\s+([^\s()][^()]*)\)", re.ASCII)
_REPEATED_MARK = re.compile(r' ([.,:;?!"])-\1\)')
_MARK = re.compile(r" [.,:;?!]\)")
_NOTES = re.compile(r"\(META(?:DATA)?\s(?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)|\(LEMMA\s[^()]*+\)")
_SAMPLE = 20_000


def hyphenated(leaf: str) -> tuple[str, str | None]:
    """Cut at the middle hyphen, since a word with hyphens of its own has them in its lemma too."""
    hyphens = [index for index in range(1, len(leaf) - 1) if leaf[index] == "-"]
    if not hyphens:
        return leaf, None
    middle = hyphens[len(hyphens) // 2]
    return leaf[:middle], leaf[middle + 1 :]


def repeated(leaf: str) -> tuple[str, str | None]:
    """Where few words have lemmas, a hyphen starts one only between marks, or if the word is said again."""
    word, lemma = hyphenated(leaf)
    is_lemma = lemma and (word.lower() == lemma.lower() or not any(map(str.isalnum, leaf)))
    return (word, lemma) if is_lemma else (leaf, None)


def then_lemma(leaf: str) -> tuple[str, str | None]:
    word, *lemma = split_tokens(leaf)
    return word, "_".join(lemma) or None


def joined(leaf: str) -> tuple[str, str | None]:
    return "_".join(split_tokens(leaf)), None


def mostly_hyphenated(text: str, share: float = 0.5, least: int = 1) -> bool:
    """Whether over a `share` of the words have lemmas. Many lemmas start as their words do, unlike halves."""
    leaves = _sample(text)
    if 4 * "".join(leaves).count("-") <= len(leaves):
        return False
    words = [hyphenated(leaf.lower()) for leaf in leaves if any(map(str.isalnum, leaf))]
    alike = [word.strip("$")[:1] == lemma[0] for word, lemma in words if lemma]
    if "." in leaves or "," in leaves:  # marks without lemmas speak against it, as in: Bye-bye .
        least = max(least, 3)
    return len(alike) > share * len(words) and sum(alike) >= max(least, len(alike) / 3)


def marks_repeated(text: str) -> bool:
    """Whether most punctuation is its own lemma, as in .-. and unlike a lone face."""
    return bool(_REPEATED_MARK.search(text)) and len(_REPEATED_MARK.findall(text)) > len(_MARK.findall(text))


def mostly_nested(text: str) -> bool:
    """Whether nested leaves outnumber the plain ones, leaving aside what stands in notes."""
    if "(ORTHO" not in text:
        return False
    sample = _NOTES.sub("", text[:_SAMPLE])
    return 2 * sample.count("(ORTHO") > len(_sample(sample))


def mostly_pairs(text: str) -> bool:
    """Some lemma must be its word again, or these could be names such as New York."""
    leaves = [split_tokens(leaf.lower()) for leaf in _sample(text[:2000])]
    pairs = [leaf for leaf in leaves if len(leaf) == 2]
    return 5 * len(pairs) > 4 * len(leaves) and any(word == lemma for word, lemma in pairs)


def all_numbered(text: str) -> bool:
    if " 0=" not in text:
        return False
    words = _sample(text)
    return len(words) > 1 and all(re.match(r"[0-9]+=.", word) for word in words)


def _sample(text: str) -> list[str]:
    """The first leaves, without the empty elements."""
    first = _LEAF.search(text)
    found = _LEAF.findall(text, first.start(), first.start() + _SAMPLE) if first else []
    return [leaf.rstrip() for leaf in found if leaf[0] != "*"]
