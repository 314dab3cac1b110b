import io
import json
import subprocess

import pytest

from phrasal import PhrasalError, Tree
from phrasal.text.tokenizer import Tokenizer
from phrasal.trees.brackets import parse_tree
from phrasal.trees.tree import canonical


def test_tags_are_enforced(learned):
    (parse,) = learned.parse("The/DT 1/2/NN dog/VBD ./.", input="tagged")
    assert (parse.tree.words()[1], parse.tree.tags()) == ("1/2", ["DT", "NN", "VBD", "."])
    assert learned.test(gold_tags=True).tagging == 100


def test_a_token_without_a_tag_is_placed(learned):
    parses = learned.parse("a/DT\ndog", input="tagged")
    assert next(parses).tree.words() == ["a"]
    with pytest.raises(PhrasalError, match="<input>:2: 'dog' is not a word with its tag"):
        next(parses)


def test_a_tag_that_the_grammar_lacks_is_kept_and_flagged(learned):
    (parse,) = learned.parse("The/DT dog/NEW slept/VBD ./.", input="tagged")
    assert (parse.status, str(parse.tree)[:29]) == ("guessed", "(ROOT (S (NP (DT The) (NEW do")


def test_raw_text_is_split_and_keeps_its_offsets(run, learned_file):
    text = "Dr. Lee didn't sleep.  The dog\nbarked (loudly)!\n\nA heading\n"
    output = run("parse", learned_file, "--input", "text", "--format", "jsonl", stdin=text).stdout
    records = list(map(json.loads, output.splitlines()))
    assert [" ".join(record["tokens"]) for record in records] == [
        *("Dr. Lee did n't sleep .", "The dog barked ( loudly ) !", "A heading")
    ]
    for record in records:
        assert [text[start:end] for start, end in record["offsets"]] == record["tokens"]


@pytest.mark.parametrize(
    ("vocabulary", "wanted"),
    [
        ({"-": 50, "x-ray": 1, '"': 5}, 'A " wild - type " x-ray'),
        ({"-": 1, "x-ray": 50, "``": 5, "''": 5}, "A `` wild-type '' x-ray"),
    ],
)
def test_text_is_tokenized_as_the_treebank_was(vocabulary, wanted):
    assert " ".join(next(Tokenizer(vocabulary).sentences('A "wild-type" x-ray')).tokens) == wanted


def test_trees_give_their_words(run, learned_file):
    trees = "( (S (NP (-NONE- *))\n  (VP (VB Go)) (. .)))\n(NP (NN Tea))"
    lines = run("parse", learned_file, "--input", "trees", stdin=trees).stdout.splitlines()
    assert [parse_tree(line).words() for line in lines] == [["Go", "."], ["Tea"]]


def test_both_spellings_of_a_bracket_are_one_word(load_trees):
    parser = load_trees("(NP (-LRB- -LRB-) (NN a) (-RRB- -RRB-))\n(NP (NN b))").learn.kgram().parser()
    assert parser.analyze("( a )").logprob == parser.analyze("-LRB- a -RRB-").logprob > -5


def test_any_token_reads_back(learned):
    tokens = [
        "(",
        ":-)",
        "f(x)",
        "a\u00a0b",
        "\u2028",
        "#",
        ";",
        "*T*-1",
        "0",
        "\\",
        "'\"",
        "\x0c",
        "-NONE-",
        "漢",
    ]
    tree = learned.grammar().parser().parse(tokens)
    for text in (str(tree), tree.indented()):
        assert list(map(canonical, parse_tree(text).words())) == list(map(canonical, tokens))
        assert Tree.from_string(text) == tree


def test_indented_and_annotated_output(run, learned_file, learned):
    output = run("parse", learned_file, "--format", "indented", "--annotated", stdin="The dog slept .").stdout
    labels = {node.label for node in parse_tree(output).subtrees()}
    assert output.startswith("(ROOT\n  (S_")
    assert labels <= set(learned.sql("select category from categories")["category"])


def test_a_closed_pipe_ends_quietly(learned_file, tmp_path, program):
    (tmp_path / "many.txt").write_text("The dog slept .\n" * 20_000)
    command = [program, "parse", learned_file, tmp_path / "many.txt"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as parser:
        assert parser.stdout.readline().startswith(b"(ROOT")
        parser.stdout.close()
        assert parser.stderr.read() == b""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "found 0 trees"),
        ("(NN a) (NN b)", "found 2 trees"),
        ("(NP (NN a)", "leaves 1 of its brackets open"),
        ("(NN a))", "at character 6"),
        ("(NP two words)", "'two words.' at character 4"),
        (None, "found None"),
    ],
)
def test_a_string_that_is_not_one_tree_is_refused(text, message):
    with pytest.raises(PhrasalError, match=message):
        Tree.from_string(text)


def test_items_of_a_list_never_run_together(learned):
    texts = ["The dog slept", None, "", "the cat left. She left."]
    parses = list(learned.parse(texts, input="text"))
    assert [(parse.row, len(parse.tree.words())) for parse in parses] == [(0, 3), (3, 4), (3, 3)]
    whole = "\n".join(text or "" for text in texts)
    assert all([whole[a:b] for a, b in parse.offsets] == parse.tree.words() for parse in parses)
    chunks = learned.chunk(texts, input="text")
    assert chunks.select("row", "text").rows() == [(0, "The dog"), (3, "the cat"), (3, "She")]
    assert learned.chunk([None], input="text").schema == chunks.schema


def test_an_open_file_is_one_text(learned):
    (parse,) = learned.parse(io.StringIO("The dog saw\nthe cat.\n"), input="text")
    assert len(parse.tree.words()) == 6


@pytest.mark.parametrize("command", ["parse", "chunk"])
def test_files_and_folders_are_read_in_turn_and_named(run, learned_file, tmp_path, command):
    (tmp_path / "essays").mkdir()
    texts = {"first.txt": "The dog slept", "essays/a.txt": "the cat left", "essays/notice.txt": "She left."}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    sources = (tmp_path / "first.txt", tmp_path / "essays")
    output = run(command, learned_file, *sources, "--input", "text", "--format", "jsonl").stdout
    assert [(each["file"], each["tokens"][0]) for each in map(json.loads, output.splitlines())] == [
        (str(tmp_path / name), text[:3]) for name, text in texts.items()
    ]


def test_only_a_frame_of_several_files_names_them(learned, tmp_path):
    (tmp_path / "a.txt").write_text("The dog slept .")
    assert learned.chunk(tmp_path)["file"].to_list() == [str(tmp_path / "a.txt")]
    assert learned.chunk(tmp_path / "a.txt").equals(learned.chunk("The dog slept ."))


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "a.png: is .*not plain text"),
        ("a.parquet", b"PAR1", "a.parquet: is not Parquet that can be read"),
        (".hidden", b"", "holds no files"),
    ],
)
def test_what_is_not_text_is_named(learned, tmp_path, name, data, message):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(PhrasalError, match=message):
        list(learned.parse(tmp_path, input="text"))
