"""What every macro must do with its arguments, in a plain client."""

import re
import shutil

import duckdb
import pytest

import phrasal
from phrasal.store.schema import declarations

CALLS = {
    "category_entropy": ["'first'", "'NP'"],
    "category_divergence": ["'first'", "'NP'", "'VP'"],
    "features_by_label": ["'learned'"],
    "grammar_differences": ["'first'", "'second'"],
    "corpus_differences": ["'train'", "'dev'"],
    "rule_examples": ["'first'", "'NP'", "['DT', 'JJ', 'NN']"],
}
PLACES = [(macro, place) for macro, arguments in CALLS.items() for place in range(len(arguments))]
MACROS = {each.name: each for each in declarations("macro")}


def call(macro, arguments=None, of=""):
    """As a table."""
    text = f"{of}{macro}({', '.join(arguments or CALLS[macro])})"
    return text if " as table" in MACROS[macro].text else f"(select {text})"


def with_argument(macro, place, argument):
    return call(macro, [argument if at == place else each for at, each in enumerate(CALLS[macro])])


def rows(client, query):
    found = client.execute(query).fetchall()
    return sorted(
        repr([round(each, 9) if isinstance(each, float) else each for each in row]) for row in found
    )


@pytest.fixture(scope="module")
def file(learned_file, tmp_path_factory):
    path = shutil.copy(learned_file, tmp_path_factory.mktemp("macros"))
    with phrasal.connect(path) as db:
        db.learn.annotate("first", vertical=1, horizontal=1)
        db.learn.annotate("second", vertical=1, corpus="dev")
        db.learn.forest("forest", size=2, splits=5, cues=False)
    return path


@pytest.fixture(scope="module")
def client(file):
    with duckdb.connect(config={"threads": 1}) as client:
        yield client.execute(f"attach '{file}' as g (read_only); use g")


def names_inside(client, macro):
    """Every word of it and of the macros that it calls, and the columns of all that they read."""
    names = set(re.findall(r"[a-z_]\w*", re.sub("'[^']*'", "", MACROS[macro].text)))
    for inner in names & MACROS.keys() - {macro}:
        names |= names_inside(client, inner)
    for table in re.findall(r"\b(?:main|phrasal_store)\.\w+\b(?!\()", MACROS[macro].text):
        names |= set(client.sql(f"from {table}").columns)
    return names


def test_every_macro_is_tried():
    assert set(CALLS) == {name for name, each in MACROS.items() if each.schema == "main"}


@pytest.mark.parametrize(("macro", "place"), PLACES)
def test_no_name_inside_captures_a_column(client, macro, place):
    """One call tries many names: its argument is null unless each of them has the caller's value."""
    names, value = sorted(names_inside(client, macro)), CALLS[macro][place]
    wanted = rows(client, f"from {call(macro)}")
    assert len(names) > 30 and wanted and wanted != ["[None]"]
    text = " ".join(MACROS[name].text for name in names if name in MACROS)
    pairs = set(re.findall(r"\b(\w+)\.(\w+)", text))
    pairs |= {(alias, "grammar") for alias in re.findall(r"\bas (\w+)", text)}
    tables = {alias: [name for its, name in sorted(pairs) if its == alias] for alias, _ in sorted(pairs)}

    def table(alias, columns):
        return "(select " + ", ".join(f'{value} as "{name}"' for name in columns) + f') as "{alias}"'

    for source, references in (
        (table("mine", names), [f'"{name}"' for name in names]),
        (", ".join(map(table, tables, tables.values())), [f'"{alias}"."{name}"' for alias, name in pairs]),
    ):
        is_whole = f"list_distinct([{', '.join(f'{each}::text' for each in references)}]) = [{value}::text]"
        called = with_argument(macro, place, f"case when {is_whole} then {value} end")
        assert rows(client, f"select it.* from {source}, {called} as it") == wanted


def test_each_row_gets_its_own_answer(client):
    for corpus in ("train", "dev"):
        found = f"select d.* from corpora, corpus_differences(corpus, 'dev') as d where corpus = '{corpus}'"
        assert rows(client, found) == rows(client, f"from corpus_differences('{corpus}', 'dev')")
    found = "select grammar, category_entropy(grammar, category) from categories where label = 'ROOT'"
    for grammar, bits in client.execute(found).fetchall():
        wanted = client.execute("select category_entropy($1, 'ROOT')", [grammar]).fetchone()
        assert (bits,) == pytest.approx(wanted)


@pytest.mark.parametrize(("macro", "place"), PLACES)
def test_a_misspelt_name_is_an_error_and_a_null_gives_nothing(client, macro, place):
    wrong = CALLS[macro][place].replace("'", "'z", 1)
    for query in (
        f"select count(*) from {with_argument(macro, place, wrong)}",
        f"from (values ({CALLS[macro][place]}), ({wrong})) as t(x), {with_argument(macro, place, 'x')}",
    ):
        with pytest.raises(duckdb.InvalidInputException, match=re.search(r"'z\w+'", wrong)[0]):
            client.execute(query).fetchall()
    assert rows(client, f"from {with_argument(macro, place, 'null')}") in ([], ["[None]"])


def test_errors_give_the_choices(client):
    for query, message in {
        "from corpus_differences('train', 'test') where label = 'none'": "choose from dev, train",
        "select category_entropy('forest', 'NP')": "is a forest; give one of its members, such as 'forest/1'",
        "select category_entropy('first', 'np')": "the nearest in the view categories are NP, ",
    }.items():
        with pytest.raises(duckdb.InvalidInputException, match=message):
            client.execute(query).fetchall()
    assert client.execute("select sum(splits) from features_by_label('forest')").fetchone() == (10,)


@pytest.mark.parametrize("macro", CALLS)
def test_an_empty_database_has_no_such_names(macro):
    with phrasal.connect() as db, pytest.raises(phrasal.PhrasalError, match="the database has none"):
        db.sql(f"select count(*) from {call(macro)}")


@pytest.mark.parametrize(("name", "written"), [("g", "G.main."), ('"my ""g"""', '"my ""g""" . ')])
def test_an_attached_database_answers_or_refuses(client, file, tmp_path, name, written):
    twin = shutil.copy(file, tmp_path / "twin.duckdb")
    with phrasal.connect(twin) as db:
        db.sql("delete from phrasal_store.nodes where sentence > 9; delete from phrasal_store.counts")
    with duckdb.connect() as other:
        other.execute(f"attach '{file}' as {name} (read_only); attach '{twin}' as twin (read_only)")
        for current, advice in (("memory", "first_run_use_with_the_name"), ("twin", r'run USE ".*" first')):
            other.execute(f"use {current}")
            for macro in CALLS:
                with pytest.raises(duckdb.Error, match=advice) as refusal:
                    other.execute(f"select count(*) from {call(macro, of=written)}").fetchall()
            for view in ("whole_rules", "splits", "phrases"):
                assert rows(other, f"from {name}.{view}") == rows(client, f"from {view}")
        assert rows(other, f"select '{name}.rule_examples(' from {call('corpus_differences')}")
        other.execute(re.search(r'USE ".*"', str(refusal.value))[0])
        for macro in CALLS:
            assert rows(other, f"from {call(macro, of=written)}") == rows(client, f"from {call(macro)}")


def test_an_older_file_that_is_read_only_gives_the_same(client, file, tmp_path):
    """There, private views are written into the macros, whose parameters could hide their columns."""
    with duckdb.connect(older := shutil.copy(file, tmp_path)) as writer:
        writer.execute("update phrasal_store.format set checksum = 0")
    with duckdb.connect(older, read_only=True) as other, phrasal.connect(other):
        for macro in CALLS:
            assert rows(other, f"from {call(macro)}") == rows(client, f"from {call(macro)}")
