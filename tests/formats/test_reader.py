import pytest

from phrasal.errors import PhrasalError
from phrasal.formats.treebanks.reader import read_trees
from phrasal.formats.treebanks.tally import Tally
from phrasal.trees.brackets import parse_tree
from phrasal.trees.normalize import prune

S = "(S (NP (NN mice)) (VP (VB die)))"
INDENTED = "(S\n  (NP (NN mice))\n  (VP (VB die)))"
FLUSH = "(S\n(NP (NN mice))\n(VP (VB die)))"


@pytest.fixture
def read(tmp_path):
    def read(text, faults=None):
        (tmp_path / "t.mrg").write_text(text, encoding="utf-8")
        return list(
            read_trees(
                tmp_path / "t.mrg",
                None if faults is None else Tally(skipped=faults),
                skip_bad=faults is not None,
            )
        )

    return read


@pytest.mark.parametrize("root", ["{}", "( {} )", "({})", "(ROOT {})", "(TOP\n{}\n)", "(\n(ROOT {}))"])
@pytest.mark.parametrize(
    "body", [S, INDENTED, FLUSH, INDENTED.replace("\n", "\n\n"), S.replace(" ", "\n"), S.replace("(", "( ")]
)
def test_layouts(read, root, body):
    text = root.format(body) + "\n"
    found = [(str(prune(entry.tree)), entry.line) for entry in read(text * 2)]
    assert found == [(f"(ROOT {S})", 1), (f"(ROOT {S})", 1 + text.count("\n"))]


def test_trees_that_share_lines_keep_their_own_numbers(read):
    assert [entry.line for entry in read(f"{S} {INDENTED} {S}\n  {S}")] == [1, 1, 3, 4]


def test_comments_and_headers(read):
    text = (
        f"*x* Copyright (C) 1990 *x*\n# old: {S}\n/*\n{S}\n*/\n<S ID=1>\n{S} ; fine :)\n</S>\n"
        "(NP (# #)\n% a remark (\n (: ;) (NN %))\n"
    )
    found = [(str(entry.tree), entry.line) for entry in read(text)]
    assert found == [(S, 7), ("(NP (# #) (: ;) (NN %))", 9)]


@pytest.mark.parametrize(
    "text", ["( (NP-SBJ=1 (-NONE- *T*-1)) (CD 0) (SYM *))", "(NP (CD 1\u200a000) (NN \xa0))", "( ())", "()"]
)
def test_trees_are_kept_as_written(read, text):
    [entry] = read(text)
    assert str(entry.tree) == str(parse_tree(text)) == text


def test_bare_brackets_under_their_own_tags(read):
    assert read("(NP (-LRB- () (NN a) (-RRB- )))")[0].tree.words() == ["-LRB-", "a", "-RRB-"]


@pytest.mark.parametrize("good", [S, INDENTED, f"( {S} )", f"(ROOT\n  {S})"])
@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (S[:-1], "lacks 1 closing bracket;"),
        (f"( {INDENTED[:-1]}", "lacks 2 closing brackets"),
        (S + ")", "1 closing bracket too many"),
        ("(S (NP (NN mice)))\n  (VP (VB die)))", "too many"),
        (S[1:], "'S' stands outside"),
        (f"{S} die", "'die' stands outside"),
        ("(NP (NNP New York))", "'New York' under NNP has several words"),
        ("(NP the (NN mice))", "'the' under NP has no tag"),
        ("(NP (DT the) (NN ))", "(NN) holds nothing"),
        ("(NP (DT the) ((NN mice)))", "no label"),
    ],
)
def test_a_broken_tree_is_blamed_and_costs_no_other(read, good, bad, cause):
    text = "\n".join([good, bad, good, good])
    line = good.count("\n") + 2
    with pytest.raises(PhrasalError, match=rf"t\.mrg:{line}: "):
        read(text)
    errors = []
    assert [entry.tree for entry in read(text, errors)] == [parse_tree(good)] * 3
    assert [cause in str(error) for error in errors] == [True]


@pytest.mark.parametrize("good", [S, f"( {S})", f"( {FLUSH})"])
def test_opposite_faults_do_not_cancel(read, good):
    errors = []
    entries = read("\n".join([good[:-1], good, good + ")"]), errors)
    assert ([entry.tree for entry in entries], len(errors)) == ([parse_tree(good)], 2)


def test_plain_text_is_refused_only_when_named(read, tmp_path):
    with pytest.raises(PhrasalError, match="no trees"):
        read("Mice die (mostly) .\n")
    assert list(read_trees(tmp_path)) == read("") == []


@pytest.mark.parametrize("text", ["", f"{S} {S}"])
def test_parse_tree_wants_one_tree(text):
    with pytest.raises(PhrasalError, match="expected one"):
        parse_tree(text)


def test_depth_is_no_limit(read):
    text = "(ROOT " + "(NP " * 5000 + "(NN a)" + ")" * 5001
    assert str(prune(read(text)[0].tree)) == text


def test_corpussearch(read):
    [entry] = read(
        "( (CODE <P_1>) (ID X,.0))\n"
        "( (IP-MAT (CODE {COM:x}) (NP-SBJ *T*-1) (C 0) (NUM 0) (ADJ well-known)) (ID X,.1))"
    )
    assert str(entry.tree) == "( (IP-MAT (NP-SBJ (-NONE- *T*-1)) (C (-NONE- 0)) (NUM 0) (ADJ well-known)))"
    assert entry.line == 2
    assert parse_tree(str(entry.tree)) == entry.tree


def test_lemmas_are_dropped(read):
    [entry] = read("( (IP (N-D fólki-fólk) (N mynda--mynd) (N a-b-a-b) (, -) (NUM 0-0) (. .-.)) (ID X,.1))")
    assert entry.tree.words() == ["fólki", "mynda-", "a-b", "-", "0", "."]
    assert entry.tree.tags()[0] == "N-D"


def test_penn_words_are_never_empty_elements_or_lemmas(read):
    assert read("( (NP (CD 0) (SYM *) (NN 0) (JJ x-ray)))")[0].tree.tags() == ["CD", "SYM", "NN", "JJ"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "trees", "tokens"),
    [("craft/dev", 2780, 67652), ("gum", 3038, 63666), ("icepahc", 5100, 66695)],
)
def test_real_treebanks(shared, folder, trees, tokens):
    found = [entry.tree for entry in read_trees(shared / "treebanks" / folder)]
    assert (len(found), sum(len(prune(tree).words()) for tree in found)) == (trees, tokens)
    assert all(parse_tree(str(tree)) == tree for tree in found[::10])


def test_an_empty_element_without_brackets_is_not_taken_for_a_dialect(load_trees):
    with pytest.raises(PhrasalError, match=r"the empty element .* has no brackets of its own.*skip_bad=True"):
        load_trees("(S (NP-SBJ -NONE- *-1) (VP (VB go)))")
