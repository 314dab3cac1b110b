import pytest

from phrasal.english.conventions import reconcile
from phrasal.trees.brackets import parse_tree


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ("( (CAPTION (NP-SBJ-XYZ-1 (NN a))))", "( (NP-SBJ (NN a)))"),
        ("( (CIT (NN a) (CD 1)))", "( (FRAG (NN a) (CD 1)))"),
        ("(ROOT (PP (TO to) (NP (NNP me@example.org)) (SU /)))", "( (PP (IN to) (NP (ADD <address>))))"),
        ("( (NX (NN a) (HYPH /) (NN b$$c)))", "( (NML (NN a) (SYM /) (NN b/c)))"),
        (
            "( (S (NP (NN a) (-LRB- [) (PRN (NP (NN b)))) (-RRB- ]) (VP (VB c))))",
            "( (S (NP (NN a) (PRN (-LRB- [) (NP (NN b)) (-RRB- ]))) (VP (VB c))))",
        ),
        (
            "( (S (NP (NN a) (-LRB- [) (NP (NN b))) (-RRB- ]) (VP (VB c))))",
            "( (S (NP (NN a) (-LRB- [) (NP (NN b)) (-RRB- ])) (VP (VB c))))",
        ),
        (
            "( (NP (CD 212-555-0187) (CD 555.0187) (CD 1914-1918)))",
            "( (NP (CD 000-000-0000) (CD 000.0000) (CD 1914-1918)))",
        ),
        (
            "( (NP (CD 12,500,000) (CD 3.1415926) (POS RSQUOs)))",
            "( (NP (CD 12,500,000) (CD 3.1415926) (POS 's)))",
        ),
        (
            "( (X (CD 5-0123) (CD x0123) (VBP ?RE) (NNP d?Arc) (VBG goin?) (WRB ?Why) (. ?)))",
            "( (X (CD 0-0000) (CD x0000) (VBP 'RE) (NNP d'Arc) (VBG goin') (WRB Why) (. ?)))",
        ),
        ("( (NP (WHNP what)))", "None"),
    ],
)
def test_the_treebanks_get_one_set_of_conventions(given, wanted):
    assert str(reconcile(parse_tree(given))) == wanted
