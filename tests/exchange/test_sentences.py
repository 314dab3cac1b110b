import json
import subprocess

import pytest

from phrasal import PhrasalError
from phrasal.exchange.raw_text import Tokenizer
from phrasal.exchange.sentences import Lines
from phrasal.treebank.reader import parse_tree
from phrasal.treebank.tree import canonical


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
    batches = Tokenizer(vocabulary).batches(Lines.of_text('A "wild-type" x-ray'))
    assert [" ".join(words) for batch in batches for words in batch.sentences] == [wanted]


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
