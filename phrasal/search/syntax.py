"""Reading Tregex's pattern language."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import regex

from phrasal.errors import PhrasalError
from phrasal.limits import PATTERN_LIMITS
from phrasal.search.expression import Expression
from phrasal.search.java_regex import java_regex
from phrasal.search.pattern import All, Condition, Description, Either, Maybe, Node, Not, Pattern, Related
from phrasal.search.relations import RELATIONS, numbered
from phrasal.search.scanning import Scanner
from phrasal.trees.relations import as_token

_IN_LABEL = r"[^\s()/|@!#%&=?[\]<>~.,$:{};]"
_LABEL = rf"(?:[a-z]+:(?=[a-z]))*{_IN_LABEL}+"  # a relation may have a subtype, as in nsubj:pass
_LABELS = rf"(?![0-9]){_LABEL}(?:\|{_LABEL})*"
_LEMMA = r"[^\s|{}]++(?:[ \xa0][^\s|{}]++)*"
_RELATION = "|".join(map(re.escape, sorted(RELATIONS, key=len, reverse=True)))
_CONDITION = rf"[!?[(]|{_RELATION}"
_CLOSING = {"(": ")", "[": "]"}
_MOST_PREFIXES = 8
_AS_REGEX = r"a label that begins with a digit or holds a mark goes between slashes, as in /^PRP\$$/ or /^,$/"


def read_pattern(text: str) -> Pattern:
    if not isinstance(text, str):
        raise PhrasalError(f"found {text!r}; expected a pattern, such as '@VP < VBN'")
    reader = _Reader(text)
    if len(text) > (most := PATTERN_LIMITS.characters):
        raise reader.fault(f"a pattern may have {most:,} characters; make several of it", most)
    if odd := re.search(r"[\0\ud800-\udfff]", text):
        raise reader.fault("this is no character; write the pattern in UTF-8", odd.start())
    return reader.pattern()


class _Reader(Scanner):
    def __init__(self, text: str) -> None:
        super().__init__(text, len(text) - len(text.lstrip()))
        self._names: list[str] = []
        self._in_sight: set[str] = set()  # an alternative does not see the names of another
        self._subjects: list[Description] = []  # the nodes whose relations are being read
        self._nodes = self._depth = self._negations = 0

    def take(self, wanted: str) -> re.Match[str] | None:
        if found := super().take(wanted):
            super().take(r"\s*")
        return found

    def pattern(self) -> Pattern:
        alternatives = [self._node()]
        while self.peek(r"(?<=[\s)\]}])\||\|\s") and self.take(r"\|"):
            self._in_sight = set()
            alternatives.append(self._node())
        if self.peek(r"\|"):
            raise self.fault("| joins only plain labels, as in @NP|VP; or write one regular expression")
        if self.peek(r"[)\]}]"):
            raise self.fault("this bracket closes nothing; remove it")
        if self.peek("→|->"):
            raise self.fault(
                "a rule is no pattern; write NP → DT NN as @NP <... { DT ; NN }, "
                "or for the counts of `contrast` query the view phrases"
            )
        if not self.peek(r"\Z"):
            raise self.fault(f"expected a relation, such as < or $+; {_AS_REGEX}")
        return Pattern(tuple(alternatives), tuple(self._names), self.text)

    def _node(self) -> Node:
        """With the relations that follow it."""
        node = self._target()
        if not self.peek(_CONDITION):
            return node
        self._subjects.append(node.description)
        condition = All((*node.condition.parts, self._either()))
        return Node(self._subjects.pop(), condition)

    def _target(self) -> Node:
        """It has relations of its own only in brackets."""
        if not self.peek(r"\("):
            return Node(self._named(self._description()))
        with self._inside("(", ")"):
            return self._node()

    def _either(self) -> Condition:
        before, parts = set(self._in_sight), [self._all()]
        while self.peek(rf"\|[\s!(]*(?:[?[]|{_RELATION})") and self.take(r"\|"):
            so_far, self._in_sight = self._in_sight, set(before)
            parts.append(self._all())
            self._in_sight |= so_far
        return Either(tuple(parts)) if len(parts) > 1 else parts[0]

    def _all(self) -> Condition:
        parts = [self._condition()]
        while self.take("&") or self.peek(_CONDITION):
            parts.append(self._condition())
        return All(tuple(parts)) if len(parts) > 1 else parts[0]

    def _condition(self) -> Condition:
        if self.peek(r"!\s*\?|\?\s*[!?]"):
            raise self.fault("a relation cannot be both negated and optional; leave one of these out")
        if self.peek(r"!\s*!"):
            raise self.fault("Tregex reads !! as one !; write one, or none")
        if self.peek("!"):
            with self._inside("!"):
                self._negations += 1
                negated = Not(self._condition())
                self._negations -= 1
                return negated
        if self.take(r"\?"):
            return Maybe(self._condition())
        if found := self.peek(r"[(\[]"):
            with self._inside(found[0], _CLOSING[found[0]]):
                return self._either()
        return self._children() if self.take(r"<\.\.\.") else self._related()

    def _related(self) -> Related:
        if found := self.take(r"((?:<<<|>>>|<|>)-?)\s*([0-9]{1,6})"):
            if not int(found[2]) or not self.peek(rf"[(/@!~{{]|=(?!=)|{_LABELS}"):
                raise self.fault(f"expected a place from 1, and then a node; {_AS_REGEX}", found.start(2))
            return Related(numbered(found[1], int(found[2])), self._target())
        if not (found := self.take(_RELATION)):
            raise self.fault("expected a relation, such as < or $+")
        relation, through = RELATIONS[found[0]], Description()
        if relation.is_chain and "#" not in found[0]:
            if opening := self.peek(r"[(\[]"):
                with self._inside(opening[0], _CLOSING[opening[0]]):
                    through = self._description()
            elif self.peek("!?@?/"):
                through = self._description()
            else:
                raise self.fault(f"expected what the chain may pass, as in {found[0]}(VP)")
            if through.same_as or through.labelled_as or through.groups:
                raise self.fault("a chain passes labels, and can have no name or variable", found.end())
        is_bare, target = not self.peek(r"\("), self._target()
        is_itself = target.description.same_as and target.description.same_as == self._subjects[-1].name
        if found[0] == ":" and is_bare and not is_itself and self.peek(rf"(?!:)(?:{_CONDITION})"):
            advice = (
                "this is said of the node before the colon; for the one after it, write brackets: A : (B < C)"
            )
            warnings.warn(str(self.fault(advice)), stacklevel=1)
        return Related(relation, target, through)

    def _children(self) -> All:
        with self._inside("{", "}"):
            children = [self._node()]
            while self.take(";"):
                children.append(self._node())
        one_more = Not(Related(numbered("<", len(children) + 1), Node(Description())))
        return All((*(Related(numbered("<", i), child) for i, child in enumerate(children, 1)), one_more))

    def _description(self) -> Description:
        start, self._nodes = self.at, self._nodes + 1
        if self._nodes > PATTERN_LIMITS.nodes:
            raise self.fault(f"a pattern may have {PATTERN_LIMITS.nodes} nodes; make several of it")
        described = Description(is_negated=bool(self.take("!")), at=self.at, is_basic=bool(self.take("@")))
        if found := self.take("[=~]"):
            if described.is_negated:
                raise self.fault(f"negate the relation instead, as in (__ !== {found[0]}name)", start)
            at, name = self.at, self._name()
            if name not in self._in_sight:
                raise self.fault(f"no node is named {name} here; name one before it, as in NP={name}", at)
            return (
                replace(described, same_as=name) if found[0] == "=" else replace(described, labelled_as=name)
            )
        if found := self.take(r"/((?:\\.|[^\\/])*)/"):
            expression = Expression(self._regex(found), self.text, found.start())
            return self._with_groups(replace(described, regex=expression))
        if found := self.take(_LABELS):
            labels = () if found[0] in ("__", "_ROOT_") else tuple(found[0].split("|"))
            if "__" in labels:
                raise self.fault("__ is any node, so it needs no other labels; write it alone", found.start())
            return replace(described, labels=labels, is_root=found[0] == "_ROOT_")
        if self.peek(r"\{"):
            return replace(described, lemmas=self._lemmas())
        if self.peek("/"):
            raise self.fault("this regular expression has no end; close it with /")
        raise self.fault(f"expected a node, such as NP, /^VB/ or __; {_AS_REGEX}")

    def _lemmas(self) -> tuple[str, ...]:
        if not (found := self.take(rf"\{{\s*({_LEMMA}(?:\s*\|\s*{_LEMMA})*)\s*\}}")):
            raise self.fault("expected a lemma in braces, as in {give}, or several, as in {give|send}")
        return tuple(as_token(each.strip().lower()) for each in found[1].split("|"))

    def _regex(self, found: re.Match[str]) -> regex.Pattern[str]:
        """Tregex has shortcuts that mean something else than the expression, and people's patterns rely on
        them: ^ holds for each of a few plain alternatives, and a lone character before $ is itself."""
        prefixes = found[1][1:].rstrip("|")
        if re.fullmatch(r"\^[-A-Za-z|]+", found[1]) and prefixes.count("|") < _MOST_PREFIXES:
            return regex.compile(f"^(?:{prefixes})")
        if not (lone := re.fullmatch(r"\^([^\\])\$", found[1])):
            return java_regex(self.text, *found.span(1))
        if lone[1] == ".":
            advice = r"as in Tregex, this is a period, /^\.$/; for any one character, write /^.{1}$/"
            warnings.warn(str(self.fault(advice, found.start())), stacklevel=1)
        return regex.compile(f"^{re.escape(lone[1])}$")

    def _with_groups(self, described: Description) -> Description:
        assert described.regex
        while found := self.take(r"#\s*([0-9]{1,6})\s*%"):
            if described.is_negated:
                raise self.fault("a negated expression has no groups; negate the relation", found.start())
            if int(found[1]) > described.regex.compiled.groups:
                raise self.fault(
                    f"the expression has no group {found[1]}; put one in brackets", found.start()
                )
            described = replace(described, groups=(*described.groups, (int(found[1]), self._name())))
        return described

    def _named(self, described: Description) -> Description:
        if described.same_as or not self.take("=(?!=)"):
            return described
        at, name = self.at, self._name()
        if name[0].isdigit():
            raise self.fault(f"a name cannot begin with a digit; for an index, write /^NP={name}$/", at)
        if self._negations:
            raise self.fault("a node under ! is never found, so it can have no name; leave that out", at)
        if name in self._in_sight:
            raise self.fault(f"a node is named {name} already; to mean that one, write ={name} alone", at)
        self._in_sight.add(name)
        self._names += [name] * (name not in self._names)
        return replace(described, name=name)

    def _name(self) -> str:
        found = self.peek(f"{_IN_LABEL}+")
        if not found or not re.fullmatch(r"\w[\w-]*", found[0]):
            raise self.fault("expected a name of letters and digits")
        self.take(f"{_IN_LABEL}+")
        return found[0]

    @contextmanager
    def _inside(self, opening: str, closing: str = "") -> Iterator[None]:
        start, self._depth = self.at, self._depth + 1
        if self._depth > PATTERN_LIMITS.depth:
            raise self.fault(f"a pattern may be {PATTERN_LIMITS.depth} levels deep; make several of it")
        if not self.take(re.escape(opening)):
            raise self.fault(f"expected {opening}")
        yield
        self._depth -= 1
        if not self.take(re.escape(closing)):
            raise self.fault(
                f"expected a relation, or {closing} to close the {opening} at character {start + 1}"
            )
