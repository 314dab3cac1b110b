"""Java's regular expressions, spelled so that those of `regex` match the same. What cannot be is refused."""

import re
import string
import sys

import regex

from phrasal.limits import PATTERN_LIMITS
from phrasal.search.scanning import Scanner

_ANY, _LINE_END = r"[\s\S]", r"[\n\r\x85\u2028\u2029]"
_END = rf"(?={_LINE_END}?\Z)"
# For Java, \w is ASCII, but \b knows the letters of every script, and a combining mark goes with its letter.
_LETTER, _ON_A_LETTER = r"[\p{L}\p{Nd}_]", r"(?<=[\p{L}\p{Nd}]\p{Mn}*)"
_AFTER_WORD, _BEFORE_WORD = rf"(?<=_)|{_ON_A_LETTER}", rf"(?={_LETTER})|(?=\p{{Mn}}){_ON_A_LETTER}"
_BOUNDARY = f"(?={_AFTER_WORD})(?!{_BEFORE_WORD})|(?!{_AFTER_WORD})(?={_BEFORE_WORD})"
_ANCHORS = {
    "^": "^",
    "$": _END,
    r"\A": "^",
    r"\Z": _END,
    r"\z": r"\Z",
    r"\b": f"(?:{_BOUNDARY})",
    r"\B": f"(?!{_BOUNDARY})",
}
_CONTROLS = {"t": "\t", "n": "\n", "r": "\r", "f": "\f", "a": "\a", "e": "\x1b"}
_CLASSES = {
    "d": "[0-9]",
    "w": "[0-9A-Z_a-z]",
    "s": r"[ \t-\r]",
    "h": r"[ \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000]",
    "v": r"[\n-\r\x85\u2028\u2029]",
}
_POSIX = {
    "Lower": "[a-z]",
    "Upper": "[A-Z]",
    "Alpha": "[A-Za-z]",
    "Digit": "[0-9]",
    "Alnum": "[0-9A-Za-z]",
    "Punct": f"[{re.escape(string.punctuation)}]",
    "Graph": "[!-~]",
    "Print": "[ -~]",
    "Blank": r"[ \t]",
    "Cntrl": r"[\0-\x1f\x7f]",
    "XDigit": "[0-9A-Fa-f]",
    "Space": _CLASSES["s"],
    "ASCII": r"[\0-\x7f]",
}
_CATEGORY = re.compile(r"(?:Is|gc=)?(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|S[mcko]?|Z[slp]?|C[cfson]?)")
_MAX_DEPTH = 50


def java_regex(pattern: str, start: int, end: int) -> regex.Pattern[str]:
    """The expression that stands between two places of a pattern."""
    translator = _Translator(pattern[:end], start)
    translated = translator.group("", 0)
    if translator.peek(r"\)"):
        raise translator.fault(r"this bracket closes nothing; for the character, write \)")
    try:
        return regex.compile(translated, regex.VERSION0)
    except (regex.error, OverflowError) as error:
        cause = getattr(error, "msg", error)
        raise translator.fault(
            f"this regular expression is broken or not supported: {cause}", start
        ) from None


class _Translator(Scanner):
    _pieces = 0  # so far, with the repetitions that compiling will write out

    def group(self, flags: str, depth: int) -> str:
        """Up to a closing bracket. Java's flags may change anywhere, so each piece gets its own."""
        parts, before = [], self._pieces
        while not self.peek(r"\)|\Z"):
            if found := self.take(r"(?:[*+?]|\{(\d{1,9})(?:,\d{0,9})?\})[?+]?"):
                self._pieces += (self._pieces - before) * int(found[1] or found[0][0] == "+")
                if self._pieces > PATTERN_LIMITS.regex_pieces:
                    raise self.fault("this repeats too much; lower the counts, or nest fewer", found.start())
                parts.append(found[0])
                continue
            before, self._pieces = self._pieces, self._pieces + 1
            if found := self.take(r"\(\?([isu]*)(?:-([isu]*))?([:)])"):
                changed = "".join(sorted({*flags, *found[1]} - {*(found[2] or "")}))
                if self.peek("[*+?{]"):
                    raise self.fault("there is nothing to repeat here; remove this")
                if found[3] == ")":
                    flags = changed
                else:
                    parts.append(self._bracketed("(?:", changed, depth))
            elif found := self.take(r"\(\?<([A-Za-z][A-Za-z0-9]*)>"):
                parts.append(self._bracketed(f"(?P<{found[1]}>", flags, depth))
            elif found := self.take(r"\((?:\?(?:<?[=!]|>)|(?!\?))"):
                parts.append(self._bracketed(found[0], flags, depth))
            elif self.peek(r"\("):
                raise self.fault("this kind of group is not supported; of the flags, only i, u and s are")
            elif self.take(r"\|"):
                parts.append("|")
            elif self.peek(r"\{"):
                raise self.fault(r"expected a count, such as {2} or {0,3}; for the character, write \{")
            elif found := self.take(r"[$^]|\\[AZzB]|\\b(?!\{g)"):
                parts.append(_ANCHORS[found[0]])
            elif found := self.take(r"\\Q(.*?)(?:\\E|\Z)"):
                parts.extend(_cased(re.escape(each), flags) for each in found[1])
            else:
                parts.append(_cased(self._atom(flags, depth), flags))
        return "".join(parts)

    def _bracketed(self, opening: str, flags: str, depth: int) -> str:
        inside = self.group(flags, self._deeper(depth))
        if not self.take(r"\)"):
            raise self.fault("expected ) before the end of the regular expression")
        return f"{opening}{inside})"

    def _deeper(self, depth: int) -> int:
        if depth >= _MAX_DEPTH:
            raise self.fault(f"the brackets are more than {_MAX_DEPTH} deep; simplify the expression")
        return depth + 1

    def _atom(self, flags: str, depth: int) -> str:
        if self.take(r"\."):
            return _ANY if "s" in flags else _other_than(_LINE_END)
        if found := self.take(r"\\([1-9])(?!\d)|\\k<([A-Za-z][A-Za-z0-9]*)>"):
            return rf"(?:\{found[1]})" if found[1] else f"(?P={found[2]})"
        return self._class(flags, depth) or re.escape(self._character())

    def _class(self, flags: str, depth: int) -> str | None:
        if self.take(r"\["):
            return self._listed(flags, self._deeper(depth))
        if found := self.take(r"\\([dwshvDWSHV])"):
            members = _CLASSES[found[1].lower()]
        elif found := self.take(r"\\([pP])(?:\{([^}]*)\}|(\w))"):
            name = found[2] or found[3] or ""
            if "i" in flags and re.search("Lower|Upper|L[ult]$", name):
                raise self.fault(r"under (?i), versions of Java differ on this; write \p{L}", found.start())
            if not (category := _CATEGORY.fullmatch(name)) and name not in _POSIX:
                advice = r"use a category such as \p{Lu}, a POSIX class such as \p{Punct}, or a range"
                raise self.fault(f"this class is not supported; {advice}", found.start())
            members = rf"\p{{{category[1]}}}" if category else _POSIX[name]
        else:
            return None
        members = f"(?-i:{members})"
        return _other_than(members) if found[1].isupper() else members

    def _listed(self, flags: str, depth: int) -> str:
        """Python's classes neither nest nor intersect, so these become alternatives and lookaheads."""
        is_negated = self.take(r"\^")
        unions: list[list[str]] = [[]]
        while not (unions[-1] and self.take(r"\]")):
            if self.peek(r"\Z"):
                raise self.fault(r"expected ] to end the class; for the character, write \[")
            if self.peek(r"&&[]&]" if unions[-1] else "&&") or (is_negated and self.peek(r"\[|&&")):
                raise self.fault(r"versions of Java differ on this class; for the character, put \ before it")
            if self.take("&&"):
                unions.append([])
            elif members := self._class(flags, depth):
                unions[-1].append(members)
            else:
                first = self._character()
                last = self._character() if self.take(r"-(?=[^][])") else first
                unions[-1].append(f"[{re.escape(first)}-{re.escape(last)}]")
        members = "".join(f"(?={'|'.join(union)})" for union in unions)
        return _other_than(members) if is_negated else f"(?:{members}{_ANY})"

    def _character(self) -> str:
        start = self.at
        if found := self.take(r"([^\\])|\\([^0-9A-Za-z])"):
            return found[1] or found[2]
        if found := self.take(r"\\([tnrfae])"):
            return _CONTROLS[found[1]]
        if found := self.take(r"\\0([0-3][0-7]{2}|[0-7]{1,2})"):
            return chr(int(found[1], 8))
        if found := self.take(r"(?i)(?-i:\\x)(?:([0-9a-f]{2})|\{([0-9a-f]{1,6})\})|(?-i:\\u)([0-9a-f]{4})"):
            code = int(found[1] or found[2] or found[3], 16)
            if code <= sys.maxunicode and not 0xD800 <= code <= 0xDFFF:
                return chr(code)
        raise self.fault("this escape is not supported here; write the character itself", start)


def _cased(piece: str, flags: str) -> str:
    if "i" not in flags:
        return piece
    if "u" in flags:
        return f"(?i:{piece})"
    if len(piece) == 1:  # most are, and this compiles far faster
        return f"[{piece}{piece.swapcase()}]" if piece in string.ascii_letters else piece
    return f"(?:(?={_POSIX['ASCII']})(?i:{piece})|(?!{_POSIX['ASCII']}){piece})"


def _other_than(members: str) -> str:
    return f"(?:(?!{members}){_ANY})"
