import re

import polars as pl
import pytest
import studies
from selectolax.lexbor import LexborHTMLParser

import phrasal

ODD = '<img src=x onerror="alert(1)">'


def page_of(db, tmp_path, **options):
    db.report(tmp_path / "study.html", **options)
    return LexborHTMLParser((tmp_path / "study.html").read_text("utf-8"))


def text_of(page, selector):
    return " ".join(page.css_first(selector).text().split())


@pytest.mark.parametrize("by", ["level", "class", "age", "day"])
def test_the_page_has_the_results_of_contrast_and_every_text_as_a_dot(tmp_path, by):
    db = studies.load(tmp_path / "texts", studies.write(tmp_path / "texts"))
    options = {"by": by, "patterns": {"old": "JJ", "seen": "VBN", "none": "XYZ"}}
    page, found = page_of(db, tmp_path, **options), db.contrast(**options).row(0, named=True)
    assert f"{found['effect_low']:z.2f} to {found['effect_high']:z.2f}" in text_of(page, "#effects tbody")
    assert [len(each.css("circle")) for each in page.css("figure")] == [48] * 3
    assert "NP → DT JJ NN" in text_of(page, "#rules") and page.css("#rules mark")
    assert "those of a treebank" in text_of(page, "#methods") and tmp_path.name not in page.html


def test_a_study_of_parsed_text_names_its_methods_and_keeps_text_as_text(tmp_path):
    texts = [
        f"# Day {n}\n\nWe saw {'the dog and ' * n}the <b>cat</b>. It was fed.\n\n    x = {n}"
        for n in range(7)
    ]
    for number, text in enumerate(texts):
        (tmp_path / f"{number}<i>.md").write_text(text)
    levels = pl.DataFrame({"file": [f"{n}<i>.md" for n in range(7)], "<u>": [ODD] * 3 + ["B"] * 3 + [None]})
    db = phrasal.connect()
    db.load(tmp_path / "*.md", parse_with=":english:", metadata=levels)
    with pytest.raises(phrasal.PhrasalError, match='by="level"'):
        db.report(tmp_path / "study.html")
    with pytest.warns(UserWarning, match="left out 1 text"):
        page = page_of(db, tmp_path, by="<u>")
    assert not page.css("img, script, u, link") and not re.search(r"https?:|url\(", page.html)
    assert ODD in text_of(page, "#corpus") and "0<i>.md" in page.css_first("circle title").text()
    assert "headings33" in text_of(page, "#aside").replace(" ", "")
    assert "1 text with no <u>" in text_of(page, "#aside")
    methods = text_of(page, "#methods")
    assert f"phrasal-db {phrasal.__version__}" in methods and "default in :english:" in methods
    assert {each.css_first("td").text() for each in page.css("#methods tbody tr")} == {
        each.text() for each in page.css("figcaption b")
    }


def test_many_long_names_are_told_apart_and_come_after_the_tests(tmp_path):
    names = [f"University number {number % 6}, Department of English" for number in range(48)]
    metadata = studies.write(tmp_path / "texts").with_columns(school=pl.Series(names))
    page = page_of(studies.load(tmp_path / "texts", metadata), tmp_path, by="school", patterns={"old": "JJ"})
    assert [each.text(deep=False) for each in page.css("figure text.above")] == names[:6]
    heads = [each.text() for each in page.css("#effects thead th")]
    assert heads[1] == "effect" and heads[-6:] == names[:6]
