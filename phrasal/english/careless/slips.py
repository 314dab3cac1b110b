"""Slips in one sentence: of articles, endings, agreement, commas, capitals and words that sound alike."""

from collections.abc import Callable, Container, Iterator
from random import Random

from phrasal.english.careless.run_ons import tokens_of
from phrasal.trees.labels import split_label
from phrasal.trees.tree import EMPTY, Tree

_ALIKE = """their,there too,to two,to then,than were,where of,off know,no knew,new whether,weather lose,loose
    affect,effect accept,except write,right hear,here which,witch whole,hole through,threw though,thought
    quite,quiet a,an a,the the,an this,these live,life choose,chose our,are been,being by,buy want,wont
    think,thing advice,advise now,know from,form"""
_SWAPS: dict[str, list[str]] = {"and": ["an"], "you": ["u"], "they": ["the"], "your": ["you"], "as": ["has"]}
for _one, _other in (pair.split(",") for pair in _ALIKE.split()):
    _SWAPS.setdefault(_one, []).append(_other)
    _SWAPS.setdefault(_other, []).append(_one)
_OFTEN_SWAPPED = frozenset({"their", "there", "too", "than"})
_AGREEMENT = {"is": "are", "was": "were", "has": "have", "does": "do"}
_AGREEMENT |= {other: one for one, other in _AGREEMENT.items()}
# A tag follows the form, but for a verb that could then be taken for a finite one.
_WITHOUT_ENDING = {"NNS": "NN", "VBZ": "VBP", "VBD": "VBP", "VBN": "VB", "VBG": "VB"}
_WITH_S = {"NN": "NNS", "VBP": "VBZ", "VB": "VB"}
_ENDINGS = [
    ("s", ""),
    ("es", ""),
    ("ies", "y"),
    ("d", ""),
    ("ed", ""),
    ("ied", "y"),
    ("ing", ""),
    ("ing", "e"),
]
_CONTRACTIONS = {"it 's": ["its"], "you 're": ["your"], "they 're": ["their", "there"], "we 're": ["were"]}
_AS_ONE = {"a lot": "alot", "a bit": "abit", "every day": "everyday"}


class Slips:
    """`forms` has known pairs of a word and a tag. `allows` is asked of both the old word and the new."""

    def __init__(
        self, forms: Container[tuple[str, str]], allows: Callable[[str], bool], chance: Random
    ) -> None:
        self._forms, self._allows, self._chance = forms, allows, chance
        self._zeal = 1.0

    def make(self, sentence: Tree) -> None:
        """In place. Each writer has only some of the habits, so their rates are drawn for each sentence."""
        self._zeal = self._chance.uniform(0.3, 1.7)
        tokens = tokens_of(sentence)
        for token in tokens:
            self._change_word(token)
        lowered = tokens if self._happens(0.15) else tokens[: self._happens(0.25)]
        for token in lowered + [each for each in tokens if each.word == "I"] * self._happens(0.3):
            self._write(token, (token.word or "").lower())
        without_commas = self._happens(0.45)
        for phrase in [node for node in sentence.subtrees() if len(node.children) > 1]:
            self._run_together(phrase)
            phrase.children = list(self._children(phrase, without_commas)) or phrase.children
        if len(sentence.children) > 2 and sentence.children[-1].label == "." and self._happens(0.3):
            sentence.children = sentence.children[:-1]

    def _happens(self, rate: float) -> bool:
        return self._chance.random() < rate * self._zeal

    def _write(self, token: Tree, word: str, tag: str | None = None) -> bool:
        if is_allowed := self._allows(token.word or "") and self._allows(word):
            token.word, token.label = word, tag or token.label
        return is_allowed

    def _change_word(self, token: Tree) -> None:
        word, tag = token.word or "", token.label
        alike = _SWAPS.get(word.lower())
        if alike and self._happens(0.2 if word.lower() in _OFTEN_SWAPPED else 0.04):
            other = self._chance.choice(alike)
            self._write(token, other.capitalize() if word.istitle() else other)
        elif word in _AGREEMENT and tag in ("VBZ", "VBP", "VBD"):
            if self._happens(0.1):
                self._write(token, _AGREEMENT[word], {"VBZ": "VBP", "VBP": "VBZ"}.get(tag))
        elif tag in _WITHOUT_ENDING and self._happens(0.25 if tag == "VBZ" else 0.1):
            stems = (word.removesuffix(ending) + rest for ending, rest in _ENDINGS if word.endswith(ending))
            self._inflect(token, stems, "NN" if tag == "NNS" else "VB", _WITHOUT_ENDING[tag])
        elif tag in _WITH_S and self._happens(0.03):
            forms = iter([word + "s", word + "es", word[:-1] + "ies"])
            self._inflect(token, forms, "NNS" if tag == "NN" else "VBZ", _WITH_S[tag])
        elif tag.startswith(("NN", "JJ")) and self._happens(0.01):
            self._write(token, word.capitalize())

    def _inflect(self, token: Tree, candidates: Iterator[str], known_as: str, tag: str) -> None:
        if found := next((each for each in candidates if (each, known_as) in self._forms), None):
            self._write(token, found, tag)

    def _run_together(self, phrase: Tree) -> None:
        first, second, *_ = phrase.children
        if (word := _AS_ONE.get(f"{first.word} {second.word}")) and self._happens(0.5):
            if self._write(second, word):
                phrase.children = phrase.children[1:]
        elif len(first.children) == 1 and second.children:
            # The one word is the verb, so that the clause keeps it.
            subject, verb = first.children[0], second.children[0]
            words = _CONTRACTIONS.get(f"{subject.word} {verb.word}".lower())
            if words and self._happens(0.5):
                word = self._chance.choice(words)
                if self._write(verb, word.capitalize() if (subject.word or "").istitle() else word):
                    subject.label, subject.word = EMPTY, "*"

    def _children(self, phrase: Tree, without_commas: bool) -> Iterator[Tree]:
        label, children = split_label(phrase.label)[0], phrase.children
        if label == "NP" and children[0].label in ("JJ", "NN", "NNS") and self._happens(0.04):
            yield Tree("DT", (), "the")
        for at, child in enumerate(children):
            if at and child.children and children[at - 1].children and self._happens(0.015):
                yield Tree(",", (), ",")
            is_article = child.word in ("a", "an", "the") and at == 0
            if not ((child.word == "," and without_commas) or (is_article and self._happens(0.15))):
                yield child
