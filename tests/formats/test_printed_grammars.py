import warnings

import nltk
import pytest

import phrasal

WORDS = ["1\\/2", "it's", '"', "'\"", "#", "|", "[0.5]", "->", "\\", "a\u00a0b", "''", "é", "("]
TAGS = ["CD", "''", "``", "#", "ADVP|PRT", "PRP$", ".", "-LRB-", "$", ",", ":", "X", "Y"]


def imported(tmp_path, text):
    (tmp_path / "g.pcfg").write_text(text, "utf-8")
    return phrasal.connect().import_(tmp_path / "g.pcfg").parser()


@pytest.mark.parametrize("has_heading", [True, False])
def test_what_nltk_prints_is_read(tmp_path, has_heading):
    tree = nltk.Tree("S", [nltk.Tree(tag, [word]) for tag, word in zip(TAGS, WORDS, strict=True)])
    tree.chomsky_normal_form(horzMarkov=2)
    grammar = nltk.induce_pcfg(nltk.Nonterminal("S"), tree.productions())
    text = str(grammar) if has_heading else "\n".join(map(str, grammar.productions()))
    with warnings.catch_warnings(action="error", category=UserWarning):
        parse = imported(tmp_path, text).analyze(WORDS)
    assert (parse.status, parse.tree.tags()) == ("parsed", TAGS)
    assert parse.logprob == pytest.approx(0, abs=1e-5)


def test_a_start_in_quotes(tmp_path):
    text = "Grammar with 2 productions (start state = 'S')\n  L -> '1' [1.0]\n  S -> L '+' L [1.0]"
    assert str(imported(tmp_path, text).parse("1 + 1")) == "(ROOT (S (L 1) (WORD +) (L 1)))"


def test_a_backslash_is_itself_in_the_text_that_nltk_reads(tmp_path):
    assert imported(tmp_path, r"S -> 'a\\b' [1.0]").analyze([r"a\\b"]).status == "parsed"


def test_rules_out_of_reach_bring_advice_that_works(tmp_path):
    text = "L -> '1' [1]\nM -> L [1]\nS -> M [0.5] | S '+' S [0.5]\n"
    with pytest.warns(UserWarning, match="S, M cannot be reached.*%start S"):
        imported(tmp_path, text)
    with warnings.catch_warnings(action="error", category=UserWarning):
        assert imported(tmp_path, text + "%start S").analyze("1 + 1").status == "parsed"


def test_spaces_as_a_web_page_gives_them(tmp_path):
    text = "Grammar with 2 productions (start state = S)\n  # -> '#' [1.0]\n  S -> # # [1.0]"
    assert str(imported(tmp_path, text.replace(" ", "\u00a0")).parse("# #")) == "(ROOT (S (# #) (# #)))"


@pytest.mark.parametrize(
    ("name", "tree"),
    [
        ("nltk-cnf", "(S (NP (DT the) (NP|<JJ-NN> (JJ old) (NN cat))) (S|<VP-.> (VP (VBZ sleeps)) (. .)))"),
        ("nltk-hash-tag", "(S (# #) (CD 5))"),
        ("nltk-quoted-start", "(S (L 1) (WORD +) (L 1))"),
        ("nltk-backslash", r"(S (NP (NN cat)) (VP (VBZ costs) (NP (CD 1\/2))))"),
        ("unary-cycle", "(S (A x))"),
    ],
)
def test_the_cases(cases, name, tree):
    parser = phrasal.connect().import_(cases / f"grammars/{name}.pcfg").parser()
    parse = parser.analyze(nltk.Tree.fromstring(tree).leaves())
    assert (parse.status, str(parse.tree)) == ("parsed", f"(ROOT {tree})")
