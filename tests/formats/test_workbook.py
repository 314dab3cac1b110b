import datetime
import io
import math
from decimal import Decimal

import openpyxl
import polars as pl
import pytest

from phrasal import PhrasalError
from phrasal.formats.options import Writing
from phrasal.formats.tables.workbook_writing import write


def cells(frame):
    sheet = openpyxl.load_workbook(io.BytesIO(write(frame, Writing()))).active
    return [(cell.value, cell.data_type) for cell in sheet["A"]]


def test_text_stays_text():
    texts = [
        "=1+1",
        "{=A1}",
        "-LRB-",
        "007",
        "1e5",
        "#N/A",
        " a\n\tb ",
        "http://a.org",
        "<r><t>a</t></r>",
        "😀",
    ]
    assert cells(pl.DataFrame({"=x": texts})) == [(text, "s") for text in ["=x", *texts]]


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        *((each, (each, "n")) for each in (-12, 0.125, 10**15 - 1)),
        (Decimal("2.500000000000000000"), (2.5, "n")),
        (True, (True, "b")),
        (datetime.date(2020, 1, 2), (datetime.datetime(2020, 1, 2), "d")),
        (datetime.date(1850, 1, 2), ("1850-01-02", "s")),
        (10**15 + 1, ("1000000000000001", "s")),
        (math.inf, ("inf", "s")),
        (["a", "b"], ('["a", "b"]', "s")),
    ],
)
def test_a_value_keeps_its_type_if_excel_can_hold_it(value, cell):
    assert cells(pl.DataFrame({"x": [None, value]}))[1:] == [(None, "n"), cell]


@pytest.mark.parametrize(
    ("column", "message"),
    [
        (range(2**20), "has 1,048,576 rows, but Excel holds 1,048,575"),
        (["a", "😀" * 2**14], "row 2 of x has 32,768 characters"),
        (["a\x0cb"], r"row 1 of x has the control character U\+000C"),
    ],
)
def test_what_excel_cannot_hold_is_refused(column, message):
    with pytest.raises(PhrasalError, match=f"{message}.*in .csv or .parquet"):
        write(pl.DataFrame({"x": column}), Writing())


@pytest.mark.parametrize("command", [("sql", "select 1 as sentence"), ("parse",), ("surprisal",)])
def test_the_ending_makes_a_workbook(run, learned_file, tmp_path, command):
    run(command[0], learned_file, *command[1:], "--output", tmp_path / "a.XLSX", stdin="dogs ran\n")
    sheet = openpyxl.load_workbook(tmp_path / "a.XLSX").active
    assert (sheet["A1"].value, sheet["A2"].value) == ("sentence", 1)
