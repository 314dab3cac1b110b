import html
import re

import pytest

from phrasal import Tree
from phrasal.report.mistakes import Compared, commonest_mistakes
from phrasal.report.origin import origin_in_words
from phrasal.score.brackets import align
from phrasal.trees.tag_set import PUNCTUATION


@pytest.fixture
def page(tmp_path):
    def written(db, **options):
        db.report(tmp_path / "page.html", **options)
        return (tmp_path / "page.html").read_text("utf-8")

    return written


def mistakes(gold, parse):
    def written(pieces):
        forms = {"word": " {}", "open": " [{}", "close": "]"}
        return "".join(forms[kind].format(text) + "!" * marked for text, kind, marked in pieces).strip()

    trees = [Tree.from_string(f"(ROOT {each})") for each in (gold, parse)]
    found = commonest_mistakes([Compared(*trees, align(*trees, PUNCTUATION))], 10)
    return [(each.kind, each.times, each.sentence, written(each.gold), written(each.parse)) for each in found]


def test_an_error_has_its_sentence_and_both_bracketings():
    assert mistakes(
        "(S (A so) (, ,) (VP (V saw) (NP (NP (N men)) (PP (P with) (N hats)))) (. .))",
        "(S (A so) (, ,) (VP (V saw) (NP (N men)) (PP (P with) (N hats))) (. .))",
    ) == [
        (
            *("NP missed", 1, ("so , saw", "men with hats", ".")),
            "[VP saw [NP! [NP men] [PP with hats]]!]",
            "[VP saw [NP men] [PP with hats]]",
        )
    ]


def test_each_of_two_equal_brackets_counts_once():
    assert mistakes("(NP (NP (N a)))", "(NP (N a))") == [
        ("NP missed", 1, ("", "a", ""), "[NP! [NP a]]!", "[NP a]")
    ]
    assert [each[:2] for each in mistakes("(A (N a))", "(B (B (N a)))")] == [
        ("A labelled B", 1),
        ("B invented", 1),
    ]


def test_categories_have_summaries_and_links_lead_somewhere(learned, page):
    text = page(learned)
    targets, links = re.findall(r' id="([^"]*)"', text), set(re.findall(r'href="#([^"]*)"', text))
    assert len(targets) == len(set(targets))
    assert links <= set(targets)
    assert {"feature-parent", "errors"} <= links
    categories = learned.sql(
        "select category, summary, full_definition from categories where grammar = $name",
        name=learned.grammar().name,
    )
    assert sum(link.startswith("category-") for link in links) == len(categories)
    shown = html.unescape(text)
    assert all(f">{each}<" in shown for row in categories.rows() for each in row)


def test_a_word_is_no_link_even_if_a_category_has_its_name(load_trees, page):
    db = load_trees("(S (N S) (V N))")
    db.learn.kgram(k=2)
    rules = re.findall("→</span> (.*)</li>", page(db))
    assert sorted(rule for rule in rules if "href" not in rule) == ["N", "S"]


def test_the_signs_in_names_are_explained(load_trees, page):
    db = load_trees("(S (NP (N a)) (VP (V b) (NP (N c))))")
    db.learn.annotate(vertical=2)
    assert "<code>X^A</code>" in page(db)


def test_function_tags_are_scored(learned, page):
    assert f"{learned.test().function_f1:.2f} F1 for tags" in page(learned)


def test_options_are_in_words():
    options = {"tune": None, "seed": 0, "paper": False, "size": 1, "groups": [["A", "B"], ["C", "D"]]}
    assert origin_in_words("cluster", options)[1:] == [
        "The random seed was 0.",
        "The pooled categories are A, B; C, D.",
    ]
