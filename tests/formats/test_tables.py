import datetime
import gzip
import warnings
from pathlib import Path

import duckdb
import polars as pl
import pytest
from office import write_xlsx

from phrasal import PhrasalError
from phrasal.formats.tables.reading import read_table
from phrasal.io.files import File

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CSV = 'id,rt,text\n007,1.5,"Zoë came, and\nleft."\n012,,"She said ""no""."\n'
ROWS = [("007", 1.5, "Zoë came, and\nleft."), ("012", None, 'She said "no".')]
FRAME = pl.DataFrame(ROWS, ["id", "rt", "text"], orient="row")


@pytest.fixture
def read(tmp_path):
    def read(contents, column="text", name="t.csv", encoding=None):
        (tmp_path / name).write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return read_table(File.at(tmp_path / name, encoding), column)

    return read


@pytest.mark.parametrize("column", ["text", None])
@pytest.mark.parametrize(
    "contents",
    [
        CSV,
        CSV.encode("utf-8-sig"),
        gzip.compress(CSV.encode(), mtime=0),
        FRAME.write_csv(separator="\t").encode("utf-16"),
        FRAME.write_csv(separator=";", decimal_comma=True, line_terminator="\r\n"),
        FRAME.write_csv(line_terminator=",,\r"),
        "sep=:\n" + FRAME.write_csv(separator=":"),
        "\n,,\n" + CSV.replace("012,", "\n,,\n\ufeffid,rt,text\n012, NA") + ",,\n\x1a",
        FRAME.write_ndjson(),
        FRAME.write_json(),
    ],
)
def test_every_way_of_saving_gives_the_same_table(read, contents, column):
    assert read(contents, column, "t.txt").frame.equals(FRAME)


def test_parquet_workbooks_and_frames(tmp_path):
    FRAME.write_parquet(tmp_path / "t.parquet")
    book = write_xlsx(tmp_path / "t.xlsx", only=[FRAME.columns, *ROWS])
    relation = duckdb.read_parquet(str(tmp_path / "t.parquet"))
    for source in (tmp_path / "t.parquet", book, FRAME, FRAME.lazy(), relation):
        assert read_table(File.at(source) if isinstance(source, Path) else source).frame.equals(FRAME)


def test_a_frame_of_pandas_keeps_its_named_index():
    frame = pytest.importorskip("pandas").DataFrame(ROWS, columns=FRAME.columns)
    assert read_table(frame).frame.equals(FRAME)
    assert read_table(frame.set_index("id")).frame.equals(FRAME)


def test_rows_know_their_lines(read):
    assert read(CSV).lines == [2, 4]
    assert read('{"text": "a"}\n\n{"text": "b"}', name="t.jsonl").lines == [1, 3]


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ("1 -20 NA", [1, -20, None]),
        ("1.0 2.0", [1, 2]),
        ("1,5 2,250", [1.5, 2.25]),
        ("1e-05 3.50", [1e-5, 3.5]),
        ("1,250.75 2,000 −3", [1250.75, 2000.0, -3.0]),
        *((cells, cells.split()) for cells in ("07 8", "1.1 1.10", "1,234 5", "+49 1", "1e5 2", "NA NULL")),
        ("12345678901234567 1", ["12345678901234567", "1"]),
    ],
)
def test_a_column_is_numbers_only_if_nothing_is_lost(read, cells, values):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*is kept as text")
        table = read("text;x\n" + "".join(f"a;{cell}\n" for cell in cells.split()))
    assert repr(table.frame["x"].to_list()) == repr(values)
    assert table.texts("x").to_list() == cells.split()


def test_the_cell_that_keeps_numbers_text_is_named(read):
    with pytest.warns(match="t.csv:3: '#DIV/0!' is no number, so the column x is kept as text"):
        assert read("text,x\na,9\nb,#DIV/0!\nc,10\n").frame["x"].to_list() == ["9", "#DIV/0!", "10"]


@pytest.mark.parametrize("column", ["text", None])
def test_titles_and_doubled_names_are_reported_and_old_encodings_read(read, column):
    with pytest.warns(match=r"t.csv:3: the names of the columns are read from this line"):
        assert read("Study 2,,\n\n" + CSV, column).frame.equals(FRAME)
    assert read(CSV.encode("cp1252"), column).frame.equals(FRAME)
    with pytest.warns(match="the later is 'X_3'"):
        assert read(",x,X,x_2,text\n1,2,3,4,a", column).frame.columns == [
            "column_1",
            "x",
            "X_3",
            "x_2",
            "text",
        ]
    with pytest.warns(match="t.csv:3: has 2 of 3 cells"):
        assert read("id,text,x\n1,a,b\n2,c\n3,d,e", column).frame["x"].to_list() == ["b", None, "e"]


def test_sentences_may_hold_separators_and_quotes_where_that_is_not_ambiguous(read):
    sentences = ['"Go," she said.', "It was, alas | too late; we left."]
    assert read("\n".join(["Text ", *sentences])).texts("text").to_list() == sentences
    assert read('id\ttext\n1\t"Go.\n2\tNow."\n').texts("text").to_list() == ['"Go.', 'Now."']


@pytest.mark.parametrize(
    ("contents", "name", "message"),
    [
        ("id,text\n1,a\n2,well, no\n", "t.csv", "t.csv:3: has 3 cells, but the header in line 1 has 2"),
        ('id,text\n1,a\n2,"Go," she said\n', "t.csv", "t.csv:3: a cell starts with a quotation mark"),
        ('id,text\n1,"a\n2,b\n', "t.csv", "t.csv:2: a cell starts with a quotation mark"),
        ("text,Text\na,b\n", "t.csv", "several columns are named 'text'"),
        ("id,texts\n1,a\n", "t.csv", "no column named 'text'; did you mean texts"),
        ("text\né\n".encode() + b"a\0\n", "t.csv", "t.csv:3: found a byte"),
        ("\n", "t.csv", "is empty"),
        ('{"text": "a"}\n{"text": }', "t.jsonl", "t.jsonl:2: is not JSON"),
        ('["a"]', "t.json", "t.json:1: is not a record"),
        ('{"text": "\\ud83d"}', "t.jsonl", "half a character"),
        ('{"text": 1}', "t.jsonl", "text holds Int64"),
        ("text", "t.parquet", "is not Parquet"),
        (b"PK\x03\x04", "t.xlsx", "is no Excel workbook"),
        ("", "t.sav", "save the table as .xlsx or .csv"),
    ],
)
def test_faults_are_named(read, contents, name, message):
    with pytest.raises(PhrasalError, match=message):
        read(contents, name=name).texts("text")


def test_json_of_mixed_kinds_becomes_text(read):
    table = read('{"text": ["a"], "x": 1, "y": {"z": 1}}\n{"x": "b", "n": 99999999999999999999}')
    assert table.frame.rows() == [(["a"], "1", '{"z": 1}', None), (None, "b", None, "9" * 20)]


def test_a_workbook_is_read_as_it_looks(tmp_path):
    def change(sheet):
        sheet.merge_cells("A2:A3")
        sheet["B2"].number_format = "000"
        sheet["XFD1048576"].number_format = "0"

    rows = [
        ["item", "id", "day", "text"],
        [1, 7, datetime.date(2020, 1, 2), "a_x000D_\nb"],
        [None, 8, None, 9],
    ]
    book = write_xlsx(tmp_path / "t.xlsx", change, notes=[["Read me"]] * 5, items=rows)
    with pytest.warns(match="other columns than the sheet 'items': 'notes'"):
        table = read_table(File.at(book), column="text")
    assert table.frame.rows() == [(1, "007", "2020-01-02", "a\r\nb"), (1, "8", None, "9")]
    with pytest.raises(PhrasalError, match="the formula in A2 has no value yet"):
        read_table(File.at(write_xlsx(tmp_path / "f.xlsx", only=[["text"], ['="a"&"b"']])))
