import pytest

from phrasal import PhrasalError
from phrasal.search.java_regex import java_regex
from phrasal.search.syntax import read_pattern


@pytest.mark.parametrize(
    ("short", "long"),
    [
        ("A<B<C", "(A < B) < C"),
        ("A < B < C | < D", "A [[< B & < C] | < D]"),
        ("A !< B | < C", "A [![< B] | < C]"),
        ("A (< B | < C)", "A [< B | < C]"),
        ("A < B : S < C", "A [< B] [: S] [< C]"),
        ("A $+B", "A $. B"),
        ("A <+/B/ C", "A <+(/B/) C"),
        ("A <+[!@D] C", "A <+(!@D) C"),
        ("A <... { B ; C }", "A [<1 B <2 C !<3 __]"),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_precedence(short, long, load_trees):
    db = load_trees(
        "(A (B b) (C c)) (A (B b) (D d)) (A (D (C c))) (S (A (B (C c)) (C c)) (B b)) (A (C c) (B b) (C c))"
    )
    assert db.search(short).rows() == db.search(long).rows() != []


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("¦", "expected a node"),
        ("NP < ¦", "expected a node"),
        ("NP < PRP$¦", "between slashes"),
        ("CD < ¦2", "between slashes"),
        ("NP <¦0 DT", "a place from 1"),
        ("NP ¦VP", "expected a relation"),
        ("NP < (VP < X¦", r"to close the \( at character 6"),
        ("NP < VP¦)", "closes nothing"),
        ("@NP¦|@VP", "joins only plain labels"),
        ("NP < ¦/^VB", "has no end"),
        ("NP <+ ¦VP", "what the chain may pass"),
        ("NP < =¦x", "no node is named x"),
        ("NP [< A=x | < =¦x]", "no node is named x"),
        ("NP=x < A=¦x", "named x already"),
        ("NP !< A=¦x", "can have no name"),
        ("NP=x < ¦!~x", "negate the relation"),
        ('NP=¦a"b', "letters and digits"),
        ("NP=¦2", r"write /\^NP=2\$/"),
        ("NP ¦!!< DT", "write one, or none"),
        ("NP < ¦__|DT", "write it alone"),
        ("/a/¦#1%x", "no group 1"),
        ("NP < a¦\0", "no character"),
        ("NP < /a¦(?x)/", "not supported"),
        (r"/¦\p{InGreek}/", "not supported"),
        (r"/a¦\G/", "not supported"),
        ("/¦a{3,2}/", "broken"),
        ("/(a{200})¦{200}/", "repeats too much"),
        ("/" + "(" * 20 + "a" + ")+" * 12 + ")¦+" + ")" * 7 + "/", "repeats too much"),
        ("/a(?i)¦{2}/", "nothing to repeat"),
        ("/a¦{/", "expected a count"),
        ("/[^a¦[b]]/", "versions of Java differ"),
        ("A" * 10_000 + "¦A", "10,000 characters"),
        ("A" + " < A" * 99 + " < ¦A", "100 nodes"),
        ("(" * 30 + "¦(A" + ")" * 31, "30 levels"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_pattern_is_pointed_at(marked, message):
    before, after = marked.split("¦")
    with pytest.raises(PhrasalError, match=message) as caught:
        read_pattern(before + after)
    first, shown, pointer = str(caught.value).split("\n")
    assert first.startswith(f"character {len(before) + 1} ")
    assert before.endswith(shown[2 : pointer.index("^")])


@pytest.mark.filterwarnings("error")
def test_a_relation_after_a_colon_brings_a_warning_where_it_may_surprise():
    read_pattern("A=a < B : =a < C")
    read_pattern("A < B=b : (=b < C) < D")
    with pytest.warns(match="character 14 .* brackets"):
        read_pattern("A < B=b : =b < C")


def test_a_lone_character_between_anchors_is_itself(load_trees):
    db = load_trees("(S ($ $) (CD 5) (NN $a) (. .))")
    assert db.search("/^$$/")["label"].to_list() == ["$", "$"]
    assert db.search(r"/^\$/")["label"].to_list() == ["$", "$", "$a"]
    assert db.search("CD < /^.{1}$/", count=True) == 1
    with pytest.warns(match="this is a period"):
        assert db.search("/^.$/")["label"].to_list() == [".", "."]


# Each with the words that Java finds it in, and then some that it does not.
REGEXES = [
    (r"^NP(?!-TMP)", "NP NP-SBJ", "NP-TMP WHNP"),
    (r"(?<!un)do", "do redo", "undo"),
    (r"^(.)\1", "aab", "aba"),
    (r"^(?<c>.).*\k<c>$", "aba", "abb"),
    (r"a++a|(?>b*)b|c", "c", "aaa bbb"),
    (r"^\w+$", "a_1", "þú"),
    (r"\bú", "ú a-ú", "þú"),
    (r"e\b", "e e-a", "e\u0301 e_"),
    (r"\bt", "t -\u0301t _\u0301t", "e\u0301t e\u0301\u0302t"),
    (r"a\B", "a\u0301 a1", "a a² a\u0903"),
    (r"(?<=un|r)do", "undo rdo", "redo"),
    (r"(?i)^[j-l]\p{L}", "Ké ké", "\u212aé K1"),
    (r"^\p{Lu}\p{Ll}+$", "Þú", "þú ÞÚ"),
    (r"\p{Lower}|\p{Punct}", "a $", "é «"),
    (r"^[\P{L}x]+$", "1x", "1é"),
    (r"(?i)þa", "þA", "Þa"),
    (r"(?iu)þa", "ÞA", "pa"),
    (r"^(a(?i)b|c)d", "aBd Cd", "Abd cD"),
    (r"(?i)^[^a]$", "b", "a A"),
    (r"^[a-f&&[^cd]]$", "a e", "c g &"),
    (r"^[a[0-9]]$", "a 5", "a] ["),
    (r"^[]a-]$", "] a -", "b"),
    (r"[[:alpha:]]", ": l", "b"),
    (r"^\Q*T*\E-\d+$", "*T*-1", "T-1 *T*-٣"),
    (r"\x41\u00e9\x{1F600}\0101\/", "Aé😀A/", "A"),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("regex", "found", "others"), REGEXES)
def test_regular_expressions_are_javas(regex, found, others):
    assert list(filter(java_regex(regex, 0, len(regex)).search, f"{found} {others}".split())) == found.split()


@pytest.mark.parametrize(
    ("pattern", "labels"),
    [
        ("/^ADJP|VP/", ["VP"]),
        ("/^ADJP|VP|/", ["VP"]),
        ("/^A1|VP/", ["ADVP", "VP"]),
        ("/^a|b|c|d|e|f|g|VP/", ["VP"]),
        ("/^a|b|c|d|e|f|g|h|VP/", ["ADVP", "VP"]),
    ],
)
def test_an_anchor_holds_for_up_to_eight_plain_alternatives(pattern, labels, load_trees):
    assert load_trees("(S (ADVP (RB 1)) (VP (VB 2)))").search(pattern)["label"].to_list() == labels


@pytest.mark.parametrize("arrow", ["→", "->"])
def test_a_rule_gets_the_pattern_to_write(arrow, load_trees):
    db = load_trees("(NP (DT the) (NN dog))")
    with pytest.raises(PhrasalError, match="a rule is no pattern") as caught:
        db.search(f"NP {arrow} DT NN")
    assert db.search(str(caught.value).split(" as ")[1].split(",")[0], count=True) == 1
