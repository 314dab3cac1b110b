"""From LaTeX to pylatexenc's nodes, with the commands that papers use and it does not know."""

import re
from typing import Any

from pylatexenc.latexwalker import LatexToken, LatexWalker, get_default_latex_context_db
from pylatexenc.macrospec import EnvironmentSpec, MacroSpec

from phrasal.records import BODY, HEADING, NOTE

# The kind of each one's last argument. In what comes before it, * is a star, [ is optional and { is not.
_COMMANDS = {
    (HEADING, "*[{"): """title subtitle part chapter section subsection subsubsection paragraph subparagraph
        frametitle addchap addsec""",
    (NOTE, "[{"): "footnote footnotetext endnote thanks marginpar sidenote",
    (BODY, "*[{"): "caption subcaption",
    ("", "{"): "mbox textsuperscript",
    ("", "*[{{"): "href textcolor colorbox foreignlanguage scalebox rotatebox raisebox parbox captionof",
    ("", "*[{"): "hyperref enquote",
    ("", "*{{{"): "multicolumn resizebox",
    ("", "[{[{[{"): "multirow",
    ("header", "*[{"): "author date affiliation affil address institute institution email keywords",
    ("running-head", "[{"): "markright fancyhead fancyfoot lhead chead rhead lfoot cfoot rfoot",
    ("running-head", "{{"): "markboth",
    ("comment", "[{"): "todo",
    ("correction", "[{"): "sout deleted",
    ("code", "*[[{"): """cite citep citet citealp citealt citeauthor citeyear citeyearpar Cite Citep Citet
        citeA citeNP newcite shortcite parencite Parencite textcite Textcite autocite Autocite footcite
        supercite smartcite fullcite nocite ref eqref pageref autoref nameref vref cref Cref label index
        input include subfile includegraphics includepdf lstinputlisting bibliography bibliographystyle
        addbibresource bibitem pagestyle thispagestyle pagenumbering hspace vspace cline captionsetup
        graphicspath usepackage documentclass selectlanguage color rowcolor cellcolor hyphenation phantom
        linespread setstretch stepcounter newcounter enlargethispage hypersetup""",
    ("code", "[{{"): "setlength addtolength setcounter addtocounter rule fontsize addtocontents",
    ("code", "{{{"): "addcontentsline definecolor",
    ("code", "*{[[{{"): "newenvironment renewenvironment",
    ("code", "["): "footnotemark printbibliography linebreak pagebreak toprule midrule bottomrule",
}
KINDS = {name: kind for (kind, _), names in _COMMANDS.items() for name in names.split()}
_ENVIRONMENTS = {
    "[{": "tabular longtable thebibliography multicols subfigure subtable spacing otherlanguage adjustbox",
    "": "quote quotation verse center displayquote",  # whose text may begin with a bracket
    "[[[{": "minipage",
    "{[{": "tabularx tabulary tabular* list",
    "[{[{": "wrapfigure wraptable",
}
_WITH_ARGUMENTS = re.compile(r"\\(?:new|renew|provide)command\*?\s*\{?\\([a-zA-Z]+)\}?\s*\[(\d)\](\[)?")
_UNREAD = """[vV]erbatim lstlisting minted alltt tikzpicture picture algorithmic forest filecontents CCSXML
    comment equation align alignat flalign gather multline eqnarray displaymath"""
_TOKEN = re.compile(
    rf"""(?P<char> \s+ \w (?: [^\\%{{}}$\[\]&~`'-] | -(?!-) | '(?!') )*+ )
    | (?P<space> \s*+ ) (?:
        (?P<comment>
            \\begin\{{ [\w*]++ \}} (?=\}})  # in a definition, apart from its end
          | \\begin\{{ (?P<unread> (?:{"|".join(_UNREAD.split())})\*? ) \}}
            .*? (?: \\end\{{(?P=unread)\}} | \Z )
          | \\\[ .*? (?: \\\] | \Z )
          | \\iffalse\b .*? (?: \\fi\b | \Z )
          | \\(?:url|path|nolinkurl) \{{ [^{{}}]*+ \}}
          | \\(?:verb\*?|lstinline) (?P<mark>[^\w\s\[{{]) [^\n]*? (?: (?P=mark) | (?=\n) | \Z )
          | \\cmidrule (?:\(\w*\))? \{{ [\d-]* \}}
          | \\[a-zA-Z]++ \ ?=?\ ? -?[\d.]++ (?:pt|e[mx]|[cm]m|in)\b
        )
      | \\(?P<edge>begin|end) \s*+ \{{ (?P<name>[\w*\ .-]++) \}}
    )""",
    re.VERBOSE | re.DOTALL,
)
_ADDRESS = re.compile(r"(?<=\\href\{)[^{}]*")  # in which % begins no comment


def parse(parts: list[str]) -> list[list[Any]]:
    """Each part by itself, so that the tricks of a preamble cannot swallow the text."""
    macros = [MacroSpec(name, spec) for (_, spec), names in _COMMANDS.items() for name in names.split()]
    for name, count, optional in _WITH_ARGUMENTS.findall("".join(parts)):
        macros += [MacroSpec(name, optional + "{" * (int(count) - len(optional)))] * (name not in KINDS)
    environments = [
        EnvironmentSpec(name, spec) for spec, each in _ENVIRONMENTS.items() for name in each.split()
    ]
    context = get_default_latex_context_db()
    context.add_context_category("papers", macros, environments, prepend=True)
    context.set_unknown_environment_spec(EnvironmentSpec("", "["))
    return [_Walker(_ADDRESS.sub("", each), context).get_latex_nodes()[0] for each in parts]


class _Walker(LatexWalker):  # type: ignore[misc]
    def get_token(self, pos: int, *args: Any, **options: Any) -> Any:
        """The library takes a letter at a time, and copies the rest of the file at each environment.

        What is no running text, and need not even have its braces in pairs, becomes a comment.
        """
        if not (found := _TOKEN.match(self.s, pos)):
            return super().get_token(pos, *args, **options)
        space = found["space"] or ""
        kind = f"{found['edge']}_environment" if found["edge"] else found.lastgroup
        start = pos + len(space)
        return LatexToken(
            kind, found["name"] or self.s[start : found.end()], start, found.end() - start, space
        )
