"""Tables as survey tools, databases, pandas and spreadsheets really save them."""

import csv
import io
import json
import warnings
import zipfile
from pathlib import Path

import polars as pl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from office import write_xlsx

from phrasal import PhrasalError
from phrasal.formats.options import Writing
from phrasal.formats.table import WRITERS
from phrasal.formats.tables.reading import read_table
from phrasal.io.files import File

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CASES = Path(__file__).parents[1] / "cases"


def read(contents, column="text", name="t.csv"):
    return read_table(
        File(name, contents=contents.encode() if isinstance(contents, str) else contents), column
    )


def saved(rows, ending, folder):
    if ending == "xlsx":
        return File.at(write_xlsx(folder / "t.xlsx", only=rows))
    csv.writer(text := io.StringIO(), delimiter="," if ending == "csv" else "\t").writerows(rows)
    return File(f"t.{ending}", contents=text.getvalue().encode())


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("mac-roman.csv", [(1, "I don’t like the café."), (2, "“Go” she said.")]),
        ("thousands.csv", [(1, 1200, "We left."), (2, 950, "We sat."), (3, 12500, "We ran.")]),
        ("by-columns.json", [(1, "Hi there."), (2, "We left.")]),
        ("strict.xlsx", [(1, "Fine.")]),
        ("huge-merge.xlsx", [(1, "We left.")]),
    ],
)
def test_cases(name, rows):
    assert read_table(File.at(CASES / "files" / name), "text").frame.rows() == rows


QUESTION = "Please describe a journey."
ANSWERS = [["R_1", 95, "We left."], ["R_2", 140, "We sat."]]


@pytest.mark.parametrize("ending", ["csv", "tsv", "xlsx"])
@pytest.mark.parametrize("column", ["Q4", None])
@pytest.mark.parametrize(
    "headers",
    [
        [["ResponseId", "Time", "Q4"], ["Response ID", "Time", QUESTION]],
        [["ResponseId", "Time", "Q4"], ["Response ID", "Time", QUESTION], ['{"ImportId":"a"}'] * 3],
        [["V1", "V2", "Q4"], ["ResponseID", "Time", "Journey"], ["{'ImportId': 'a'}"] * 3],
        [["Respondent ID", "Collector ID", "Q4"], ["", "", "Open-Ended Response"]],
        [["CASE", "TIME_SUM", "Q4"], ["Interview number", "Time spent", QUESTION]],
        [["id", "age", "Q4"], ["Participant", "Age in years", "Journey"]],
    ],
)
def test_the_further_headers_of_a_survey_are_no_rows(tmp_path, headers, column, ending):
    table = read_table(saved([*headers, ANSWERS[0], *headers, ANSWERS[1]], ending, tmp_path), column)
    assert table.frame.rows() == list(map(tuple, ANSWERS))
    texts = [row[2] if column else ", ".join(filter(None, row)) for row in headers[1:]]
    assert table.asides == list(enumerate(texts, 2))


def test_the_parts_of_a_question_name_its_columns():
    table = read(
        "Respondent ID,Pets,,,,,text\n,Cat,Dog,Rat,Ant,Bee,Open-Ended Response\n"
        "1,Cat,Dog,Rat,Ant,Bee,a\n2,Cat,Dog,Rat,Ant,Bee,b\n",
        None,
    )
    assert table.frame.columns[:3] == ["Respondent ID", "Pets", "Pets Dog"]
    assert table.lines == [3, 4]


@pytest.mark.parametrize(
    "contents",
    [
        "id,age,text\nR_1,twenty,Why do you ask?\nR_2,20,a\nR_3,30,b",
        "name,age,years,text\nAnn,twenty,prefer not to say,What a day.\nBo,20,3,a\nCy,30,4,b",
        "name,a,b,c,text\nAnn,no idea,no idea,no idea,x\nBo,1,2,3,y",
        "id,text\npilot,We left.\n1,We sat.\n2,We ran.",
        "Q1,Q2\nPlease fix the wifi.,Please add parking.\nFine.,Good.",
        "Q1,Q2\nHow are you?,Do you swim?\nWho is it?,Is it far?",
        "id,consent,Other,text\n1,consent,Other,text\n2,consent,,b",
        "id,kind,text\n,Response,We left.\n2,Prompt,We sat.",
        "text\nPlease describe your day.\nWe left.",
    ],
)
def test_an_odd_first_answer_is_kept(contents):
    with warnings.catch_warnings(action="ignore"):  # of words among numbers
        assert len(read(contents, None).frame) == contents.count("\n")


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (r"Clean.\nKind.\n\nwe left\r\nthen", "Clean.\nKind.\n\nwe left\r\nthen"),
        (r"He said \"no\", and I don\'t mind.", 'He said "no", and I don\'t mind.'),
        (r"caf\u00e9 \ud83d\ude00 \U0001F600 \ud83d", "café 😀 😀 \\ud83d"),
        (r"I don\xe2\x80\x99t mind", "I don’t mind"),
        (r"Open C:\new\table.\nPlan B:\nWait.", "Open C:\\new\\table.\nPlan B:\nWait."),
        (
            r"See C:\Program Files\new, docs\notes.txt or \nu.\nGo.",
            r"See C:\Program Files\new, docs\notes.txt or \nu." "\nGo.",
        ),
        *(
            (each, each)
            for each in (r"It is in C:\new.", r"End it with \n or \t.", r"yes\no", r"\\nas\new ¯\_")
        ),
    ],
)
def test_escapes_are_read_and_paths_stay(written, meant):
    frame = pl.DataFrame({"id": [1], "text": [written]})
    for contents in (frame.write_csv(), frame.write_ndjson()):
        assert read(contents).texts("text").to_list() == [meant]


def test_quotes_may_be_escaped_with_backslashes():
    table = read('id,text,path\n1,"She said \\"no\\", twice.\\nWe left.",C:\\new\n')
    assert table.texts("text").to_list() == ['She said "no", twice.\nWe left.']
    assert table.frame["path"].to_list() == ["C:\\new"]


def test_text_that_was_decoded_twice_is_mended_in_every_cell_and_name():
    frame = pl.DataFrame({"rÃ©ponse": ["I didnâ€™t.", "NÃO"], "who": ["ZoÃ«", None]})
    for table in (read(frame.write_csv(), "réponse"), read(frame.write_json()), read_table(frame)):
        assert table.frame.to_dict(as_series=False) == {"réponse": ["I didn’t.", "NÃO"], "who": ["Zoë", None]}
        assert table.find("rÃ©ponse") == "réponse"


@pytest.mark.parametrize(
    ("separator", "cells", "values"),
    [
        (";", "1.200.000 1.234", [1200000, 1234]),
        (";", "1.200,50 3,5", [1200.5, 3.5]),
        (";", "1.200 0.5", [1.2, 0.5]),
        ("\t", "1,200 950", [1200, 950]),
        (",", "1.200 2.345", [1.2, 2.345]),
        (",", "1.234 950", [1.234, 950.0]),
    ],
)
def test_thousands_are_read_where_the_column_shows_them(separator, cells, values):
    table = read(f"text{separator}x\n" + "".join(f"a{separator}{cell}\n" for cell in cells.split()))
    assert repr(table.frame["x"].to_list()) == repr(values)


@pytest.mark.parametrize("contents", ["text;x\na;1.200\nb;12.500", "text,x\na,1.200\nb,5"])
def test_a_point_that_may_mark_thousands_is_not_guessed_at(contents):
    with pytest.warns(match="t.csv:2: the point in 1.200 may mark thousands"):
        assert read(contents).frame["x"][0] == "1.200"


def test_a_quotation_mark_between_tabs_may_be_only_text():
    with pytest.warns(match="has 2 of 3 cells"):
        table = read_table(File.at(CASES / "files/stray-quotes.tsv"), "text")
    assert table.texts("text").to_list() == ['"Stop it', "We sat.", 'He is 6 foot 2"', "Ok."]
    assert read('id\ttext\n1\t"One.\n\tTwo."\n2\tb').texts("text").to_list() == ["One.\n\tTwo.", "b"]


@pytest.mark.parametrize("column", ["text", None])
@pytest.mark.parametrize("orient", ["columns", "index", "split", "table", "records"])
def test_every_layout_of_pandas(orient, column):
    frame = pytest.importorskip("pandas").DataFrame({"id": [5, 6], "text": ["We left.", None]})
    table = read(frame.to_json(orient=orient, indent=1), column, "t.json")
    assert table.frame["id", "text"].rows() == [(5, "We left."), (6, None)]


@pytest.mark.parametrize(
    ("whole", "rows"),
    [
        ({"id": [1, 2], "text": ["We left.", "Go."]}, [(1, "We left."), (2, "Go.")]),
        ({"count": 1, "results": [{"text": "Go."}]}, [("Go.",)]),
        ({"a.txt": {"text": "Go."}}, [("a.txt", "Go.")]),
        ({"text": ["Go", "."], "tags": ["VB", "."]}, [(["Go", "."], ["VB", "."])]),
        ({"text": "Go.", "spans": [{"to": 2}]}, [("Go.", '[{"to": 2}]')]),
    ],
)
def test_one_object_is_a_table_or_a_row(whole, rows):
    assert read(json.dumps(whole)).frame.rows() == rows


def test_every_sheet_with_the_column_is_read(tmp_path):
    book = write_xlsx(
        tmp_path / "t.xlsx",
        a=[["id", "text"], [1, "We left."], [2, "#VALUE!"]],
        codes=[["name", "meaning"], ["id", "number"], ["text", "answer"]],
        b=[["Text", "sheet", "ID"], ["We sat.", "x", 3]],
    )
    with pytest.warns(match="left out .*'codes'"):
        table = read_table(File.at(book), "text")
    assert table.frame.columns == ["id", "text", "sheet", "input_sheet"]
    assert table.frame.rows() == [(1, "We left.", "a", None), (2, None, "a", None), (3, "We sat.", "b", "x")]


def test_a_formula_needs_its_value():
    with pytest.raises(PhrasalError, match="the formula in B2 has no value yet"):
        read_table(File.at(CASES / "files/uncomputed.xlsx"), "text")
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        (sheet := book.add_worksheet()).write_column(0, 0, ["text", "a", "b"])
        sheet.write_formula("B2", "=1-1", None, 0)
        sheet.write_formula("B3", "=1+1", None, 2)
        sheet.write("B1", "x")
    assert read(buffer.getvalue()).frame["x"].to_list() == [0, 2]


def test_a_workbook_that_would_fill_memory_is_refused(tmp_path):
    book = write_xlsx(
        tmp_path / "t.xlsx", lambda sheet: sheet.cell(1_000_000, 80, "x"), only=[["text"], ["a"]]
    )
    with pytest.raises(PhrasalError, match="reaches to CB1000000"):
        read_table(File.at(book), "text")
    with zipfile.ZipFile(book, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/large.xml", bytes(101_000_000), compresslevel=1)
    with pytest.raises(PhrasalError, match="unpacks to over"):
        read_table(File.at(book), "text")


def test_limits():
    names = [f"c{number}" for number in range(5001)]
    for contents in (",".join(names), json.dumps(dict.fromkeys(names, 1))):
        with pytest.raises(PhrasalError, match="has 5,001 columns"):
            read(contents, "c1")
    with pytest.raises(PhrasalError, match="csv:3: the cell of text has more than 9 characters"):
        read_table(File("t.csv", max_line_size=9, contents=b'text\na\n"We left.\nWe sat."'), "text")


@pytest.mark.parametrize("ending", ["csv", "tsv", "json", "jsonl", "parquet", "xlsx"])
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(
    texts=st.lists(
        st.text("ab1 ,;|'\"\n<&=’字😀").map(lambda text: f"{text.strip()}."), min_size=1, max_size=4
    ),
    name=st.sampled_from(["text", "^x$", "*", "^.*$"]),
)
def test_any_text_comes_back_the_same(ending, texts, name):
    frame = pl.DataFrame({"^i.$": range(len(texts)), name: texts})
    contents = WRITERS[ending].load("writing").write(frame, Writing(format=ending, guard=False))
    table = read(contents, name, f"t.{ending}")
    assert table.texts(name).to_list() == texts
    assert table.frame.get_column("^i.$").to_list() == list(range(len(texts)))


@pytest.mark.parametrize("cells", ["15 13,5 15,0", "15 13.5 15.0", "15,00 13,50 15"])
def test_a_whole_number_may_be_written_with_and_without_decimals(cells):
    table = read("file;score\n" + "".join(f"a;{each}\n" for each in cells.split()), None)
    assert table.frame["score"].to_list() == [15, 13.5, 15]


@pytest.mark.parametrize(
    ("cells", "fault"),
    [("1.1 1.10", "may be an item"), ("8 007", "looks like a code"), ("1.5 2,5", "has a comma")],
)
def test_numbers_that_stay_text_are_told_of_unless_they_are_ids(cells, fault):
    rows = "".join(f"a;{each}\n" for each in cells.split())
    with pytest.warns(match=f"t.csv:3: '{cells.split()[1]}' {fault}.* score is kept as text"):
        assert read(f"file;score\n{rows}", None).frame["score"].to_list() == cells.split()
    assert read(f"file;writer_id\n{rows}", None).frame["writer_id"].to_list() == cells.split()


@pytest.mark.parametrize("separator", ";|\t")
def test_decimal_commas_in_every_row_are_no_separators(separator):
    text = "file;score\na;13,5\nb;11,0\nc;12,5\n".replace(";", separator)
    rows = [("a", 13.5), ("b", 11), ("c", 12.5)]
    assert read(text, None).frame.rows() == rows
    with pytest.warns(match=r"t.csv:2: the names of the columns .*'Marks'. looks like a title"):
        assert read(f"Marks\n{text}", None).frame.rows() == rows
