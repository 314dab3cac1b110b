"""Function tags in parsed text and in treebanks, and the escapes of words."""

import re
import warnings
from random import Random

import duckdb
import pytest

import phrasal

TREES = """(ROOT (S (NP-SBJ (NP (JJ well-known) (NN NP-SBJ)) (CC and) (NP-TMP (NN-X well)))
    (VP (VP-PRD (VB go) (PP-LOC-PRD (IN in) (NP (NN it)))) (SBAR-ADV (S-NOM (NP-SBJ (NN we)) (VP (VB do)))))))
"""
RELATIONS = ["<", "<<", "!<", "$", "!$", "<#", "<+(VP)", "<+(!/^S$/)", ">>", "."]
DESCRIPTIONS = [
    "NP",
    "!NP",
    "S|SBAR",
    "/^.P$/",
    "!/P$/",
    "@VP",
    "~a",
    "/^(.+)$/#1%x",
    "/(.)$/#1%y",
    "well",
    "NN",
]


@pytest.fixture
def parsed(load_trees, tmp_path):
    """As `load --parse-with` has always stored them, in a file that may not be changed."""
    with load_trees(TREES, phrasal.connect(tmp_path / "p.duckdb")) as db:
        db.sql("update phrasal_store.corpora set parsed_with = 'a grammar'")
    with (
        phrasal.connect(tmp_path / "p.duckdb", read_only=True) as db,
        warnings.catch_warnings(action="error"),
    ):
        yield db


@pytest.mark.slow
def test_a_published_pattern_finds_the_subjects_of_parsed_text(cases):
    with phrasal.connect() as db:
        db.load(cases / "writing/function-tags.txt", parse_with=":english:")
        assert db.search("S < NP", count=True) == db.search("S < NP-SBJ", count=True) == 2
        assert db.search("S !< NP", count=True) == 0


def test_parsed_text_matches_as_if_it_had_no_function_tags(parsed, load_trees):
    bare, random, telling = load_trees(re.sub(r"\((\w+)[-\w]* (?=\()", r"(\1 ", TREES)), Random(0), 0
    for _ in range(60):
        first, second, third = random.choices(DESCRIPTIONS, k=3)
        text = f"{first.replace('~a', '__')}=a {random.choice(RELATIONS)} {second}"
        text += f" {random.choice(RELATIONS)} {third}" * (random.random() < 0.3)
        with warnings.catch_warnings(action="ignore"):
            wanted = bare.search(text)["node"].to_list()
        assert parsed.search(text)["node"].to_list() == wanted, text
        telling += bool(wanted)
    assert telling > 20


@pytest.mark.parametrize(
    ("pattern", "labels"),
    [
        ("NP-SBJ < __", ["NP-SBJ", "NP-SBJ"]),
        ("PP-LOC", []),
        ("/-PRD$/", ["VP-PRD", "PP-LOC-PRD"]),
        ("NP $ CC !== NP-TMP", ["NP"]),
        ("/^[A-Z]+(-.*)?$/#1%f < (/^PP-LOC(.*)/#1%f)", ["VP-PRD"]),
        ("/^(NP)$/#1%x $ /^(.*)-TMP/#1%x", ["NP"]),
    ],
)
def test_function_tags_can_still_be_asked_for(pattern, labels, parsed, tmp_path):
    assert parsed.search(pattern)["label"].to_list() == labels
    with duckdb.connect(tmp_path / "p.duckdb", read_only=True) as client:
        assert client.sql(parsed.search(pattern, sql=True)).fetchall() == parsed.search(pattern).rows()


@pytest.mark.parametrize(
    ("pattern", "warning"),
    [
        ("S < NP", "train: 'S < NP' finds 0, but '@S < @NP' finds 2; .* S-NOM and NP-SBJ"),
        ("PP-LOC", "finds 0, but @PP-LOC finds 1; labels such as PP-LOC-PRD need"),
        ("@S !< /^NP$/", r"finds 2, but '@S !< @/\^NP\$/' finds 0"),
        ("@NP < !NP|CC", r"finds 5, but '@NP < !@NP\|CC' finds 4"),
        ("@S <+/^VP$/ IN|VB", r"finds 1, but '@S <\+@/\^VP\$/ IN\|VB' finds 2"),
    ],
)
@pytest.mark.parametrize("options", [{}, {"count": True}, {"by": "file"}, {"sql": True}])
def test_a_treebank_warns_where_the_sign_would_change_the_count(pattern, warning, options, load_trees):
    with pytest.warns(match=warning):
        load_trees(TREES).search(pattern, **options)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("pattern", ["@NP", "/^NP/", "NP-SBJ", "NP-SBJ|CC", "well", "S > ROOT"])
def test_and_nowhere_else(pattern, load_trees):
    assert load_trees(TREES).search(pattern, count=True)


@pytest.mark.parametrize(
    ("pattern", "labels"),
    [
        (r"__ < /^\($/", ["-LRB-"]),
        (r"/^a\)$/", ["a-RRB-"]),
        ("-LRB- < -LRB-", ["-LRB-"]),
        ("*", [r"\*"]),
        ("@*T*", [r"\*T\*-1"]),
        (r"/^1\/2$/", [r"1\/2"]),
        (r"/^(\))$/#1%x , /^a(.)$/#1%x", ["-RRB-"]),
    ],
)
def test_a_word_is_also_found_without_its_escapes(pattern, labels, load_trees):
    db = load_trees(r"(S (-LRB- -LRB-) (X a-RRB-) (-RRB- -RRB-) (SYM \*) (CD 1\/2) (NP (-NONE- \*T\*-1)))")
    assert db.search(pattern)["label"].to_list() == labels


@pytest.mark.parametrize(
    ("pattern", "labels"),
    [
        ("@CP-REL", ["CP-REL", "CP-REL-SPE", "CP-REL=1", "CP-SPE-REL-2"]),
        ("@CP-REL-SPE|IP", ["IP-REL", "CP-REL-SPE", "CP-SPE-REL-2"]),
        ("!@CP-REL < C", ["CP", "CP-RELX"]),
        ("@*T*-1", [r"\*T\*-1"]),
    ],
)
@pytest.mark.filterwarnings("ignore:no head rule fits")
def test_the_sign_allows_further_tags(pattern, labels, load_trees):
    clauses = ["CP", "CP-REL", "CP-REL-SPE", "CP-REL=1", "CP-SPE-REL-2", "CP-RELX"]
    db = load_trees(rf"(IP-REL {''.join(f'({each} (C sem))' for each in clauses)} (NP (-NONE- \*T\*-1)))")
    assert db.search(pattern)["label"].to_list() == labels
    assert db.sql(db.search(pattern, sql=True))["label"].to_list() == labels
