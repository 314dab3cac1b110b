import pytest

from phrasal import PhrasalError
from phrasal.search.pattern_files import read_patterns


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "p.txt").write_text(text, "utf-8")
        return {name: pattern.text for name, pattern in read_patterns(tmp_path / "p.txt").items()}

    return read


@pytest.mark.parametrize("name", ["swapped.tsv", "extra-column.tsv"])
def test_columns_are_found_by_their_headers(name, cases, load_trees):
    db = load_trees("(S (NP (NN a)) (VP (VBD b) (VP (VBN c) (NP (NNS d)))))")
    counts = db.search(patterns=cases / "patterns" / name)
    assert counts.select("clauses", "passives", "nouns").row(0) == (1, 1, 2)


@pytest.mark.parametrize(
    "text",
    [
        'name,pattern\nfirst,"NP <, DT"\npair,NP <... { A ; B }',
        'Pattern;Remarks;Name\nNP <, DT;"two\nlines";first\n;;\n"NP <... { A ; B }";;pair',
        'My study, 2024;;\n\n#;Measure;Tregex pattern\n1;first;NP <, DT\n2;pair;"NP <... { A ; B }"',
        "id\tname\tquery\n1\tfirst\tNP <, DT\nid\tname\tquery\n2\tpair\tNP <... { A ; B }\tsee, me",
        "pattern\twhat it finds\nNP <, DT\tfirst\nNP <... { A ; B }\t\tpair",
        ',name,pattern\n0,first,"NP <, DT"\n1,pair,NP <... { A ; B }',
        'first,"NP <, DT"\npair, NP <... { A ; B }',
        'first;NP <, DT\npair;"NP <... { A ; B }"',
        "first\t\tNP <, DT\tchecked\npair\tNP <... { A ; B }",
        "```tsv\nname\tpattern\nfirst\tNP <, DT\npair\tNP <... { A ; B }\n```",
        "  first NP <, DT\n# a, b; c\npair   NP <... { A ; B }",
    ],
)
def test_the_ways_to_write_a_table(text, read):
    assert read(text) == {"first": "NP <, DT", "pair": "NP <... { A ; B }"}


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("after JJ , DT", {"after": "JJ , DT"}),
        ("after JJ, DT", {"after": "JJ, DT"}),
        ("query\t@SQ\nword\tpattern", {"query": "@SQ", "word": "pattern"}),
        ('quote\t" < a\nother\tb > "', {"quote": '" < a', "other": 'b > "'}),
    ],
)
def test_what_only_looks_like_a_header_a_separator_or_a_quote(text, wanted, read):
    assert read(text) == wanted


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,pattern\na,JJ , DT", ":2: 'DT' is in a column without a heading; .* double quotes"),
        ("a\tNP\t< DT", ":1: '< DT' is in a column without"),
        ("@S < @VP\tclauses", ":1: '@S < @VP' looks like a pattern; add a header"),
        ('name,note,pattern\na,"x\ny",NP\nb,c', ":4: has nothing under 'pattern'"),
        ("a\tNP\nname\tpattern\nb\tVP", ":1: is above the header"),
        ("name\tpattern\tquery", ":1: two columns"),
    ],
)
def test_what_might_be_misread_is_refused(text, message, read):
    with pytest.raises(PhrasalError, match=message):
        read(text)


def test_a_number_of_something_is_no_comment(tmp_path):
    (tmp_path / "p.csv").write_text("name,pattern\n# of clauses,S\n# old,VP\nnp,NP\n")
    assert list(read_patterns(tmp_path / "p.csv")) == ["# of clauses", "np"]
