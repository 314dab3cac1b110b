import pytest

from phrasal.errors import PhrasalError
from phrasal.io.files import File
from phrasal.trees.heads import HeadRules, head_rules_of
from phrasal.trees.tag_set import USUAL


def marked(rules, rule):
    """The rule with ^ before the child that heads it."""
    label, *children = rule.replace("^", "").split()
    head = rules.heir(label, tuple(children))
    children[head] = "^" + children[head]
    return " ".join([label, *children])


@pytest.mark.parametrize(
    "rule",
    [
        "S NP ^VP .",
        "VP VBZ ^TO VP",
        "PP IN ^IN NP",
        "NP DT NN ^NNS",
        "NP NP ^POS",
        "NP ^NP , NP PP",
        "NP ^$ CD",
        "NP DT ^CD JJ",
        "NP PDT ^DT ,",
        "NP DT ^NML JJ",
        "NML NN HYPH ^NN",
        "ADJP ^NML HYPH VBN",
        "NP ^NN CC NN",
        "NP NN , ^NN , CC NN",
        "NP , CC ^NN",
        "PRN -LRB- ^NP -RRB-",
        "FRAG NP ^PP .",
        "CAPTION LST NP ^S .",
        "HEADING `` ^PP :",
        "TITLE ^. .",
        "IP NP ^VBDI PP .",
        "CP C ^IP",
        "NP ^N-D D-D NP",
    ],
)
def test_collins(rule):
    assert marked(head_rules_of(USUAL), rule) == rule


def test_a_users_file(tmp_path):
    path = tmp_path / "my.rules"
    path.write_text("# remark\nA|B right x|y z\nA\tleft  v*\n")
    expected = ["A x ^y z", "B ^z w", "B w ^w .", "A w ^vb vc", "A ^w w", "C . ^w x"]
    assert [marked(read_rules(path), rule) for rule in expected] == expected


def read_rules(path):
    return HeadRules.from_lines(File.at(path).read_lines(), path.name, USUAL)


@pytest.mark.parametrize(
    ("text", "message"), [("A left\nB up x", "rules:2: expected left or right"), ("# x", "no head rules")]
)
def test_a_bad_file(tmp_path, text, message):
    (tmp_path / "my.rules").write_text(text)
    with pytest.raises(PhrasalError, match=message):
        read_rules(tmp_path / "my.rules")
