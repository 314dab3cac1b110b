"""LaTeX gives its running text."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from phrasal.errors import PhrasalError
from phrasal.formats.documents import latex
from phrasal.io.files import File
from phrasal.records import PROSE, Block


def read(text):
    return latex.read(File("a.tex", "utf-8", contents=text.encode()))


def prose(text):
    return [each.text for each in read(text) if each.kind in PROSE]


def test_commands_and_comments_are_asides(cases):
    assert latex.read(File(str(cases / "prose/latex-source.tex"))) == [
        Block(r"\documentclass{article}", "header"),
        Block("Bees rarely sting when they swarm."),
        Block("check this figure again", "comment"),
        Block(r"\cite{hive2020}", "code"),
    ]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"A caf\'e, na\"{\i}ve, 5\% \& ``so''---yes\ldots", "A café, naïve, 5% & “so”—yes…"),
        ("It ran % fast\n  on\nand o%\nn.", "It ran on and on."),
        (r"It is so \citep[see][p.~3]{a,b}, too (\ref{x}).\label{y}", "It is so, too."),
        (r"{\bf Bees} \texttt{do} \textcolor{red}{not} \unknown[a=b]{sleep}.", "Bees do not sleep."),
        (r"See \href{http://a.org/%20}{this} or \url{http://a.org/%20}.", "See this or http://a.org/%20."),
        (r"Type \verb|{%| in \LaTeX{} now.", "Type {% in LaTeX now."),
        (r"\newcommand{\be}{\begin{equation}}\begin{quote}[T]hey ran.\end{quote}", "[T]hey ran."),
        (r"Say \enquote{no} \hyperref[a:b]{here}.", "Say “no” here."),
        (r"Let $\alpha$ be $n$.", "Let α be n."),
        ("We get\n\\begin{equation}\nx = 1.\n\\end{equation}\nSo \\[ y \\] holds.", "We get. So holds."),
        (r"One \iffalse { two \fi three\vspace{1em} \vskip 3mm four.", "One three four."),
        (r"\newcommand{\sys}{BeeNet\xspace}\sys runs, as does \sys.", "BeeNet runs, as does BeeNet."),
        (
            r"\def\fig#1{the figure~\ref{#1}}\newcommand\w[1]{\emph{#1}}See \w{all} of \fig{a}.",
            "See all of the figure.",
        ),
    ],
)
def test_a_sentence_is_whole_and_has_only_its_words(source, text):
    assert prose(source) == [text]


def test_the_parts_of_a_paper_are_marked():
    paper = r"""\title{Bees}\newenvironment{x}{\begin{quote}}{\end{quote}}
        % \begin{document}
        \begin{document}\maketitle
        \section*{Hives}\label{a}
        They hum\footnote{Not all.} at night.

        \begin{itemize}[noitemsep]\item One \item Two\end{itemize}
        \begin{table}[h]\caption{Counts}\begin{tabular}{l|r}\hline Hive & Bees \\ \end{tabular}\end{table}
        \begin{lstlisting}
        if (x) { $
        \end{lstlisting}
        \begin{thebibliography}{9}\bibitem{lee} Lee. \newblock Bees.\end{thebibliography}
        \end{document} An old draft."""
    for text in (paper, paper.replace("\n", "\r\n")):
        assert [each[:2] for each in read(text) if each.kind not in ("header", "code")] == [
            ("Bees", "heading"),
            ("Hives", "heading"),
            ("They hum at night.", "body"),
            ("Not all.", "note"),
            *((each, "body") for each in ("One", "Two", "Counts", "Hive", "Bees")),
            ("Lee. Bees.", "references"),
            ("An old draft.", "comment"),
        ]


def test_a_figure_does_not_cut_a_sentence():
    assert prose(r"Bees \begin{figure}[t]\caption{A hive.}\end{figure} hum.") == ["Bees hum.", "A hive."]


def test_commands_that_multiply_stay_small():
    names = ["x" * size for size in range(1, 60)]
    source = r"\def\x{ha}" + "".join(rf"\def\{each}x{{\{each}\{each}}}" for each in names)
    assert len(prose(rf"{source}\{names[-1]}")[0]) < 1000


def test_endless_braces_are_refused():
    with pytest.raises(PhrasalError, match=r"a\.tex: has braces"):
        read("{" * 5000)


WORDS = st.text(st.sampled_from([*"abcéßЖ19.,;:!?()[]%&#_${}"]), min_size=1, max_size=8)
ESCAPED = {ord(each): f"\\{each}" for each in "%&#_${}"}


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.lists(st.lists(WORDS, min_size=1, max_size=6).map(" ".join), max_size=4))
def test_any_text_comes_back(paragraphs):
    assert prose("\n\n".join(paragraphs).translate(ESCAPED)) == paragraphs
