import csv
import gzip
import math
import re
from collections import Counter, defaultdict
from pathlib import Path

import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.trees.tree import Tree

# Model-labelled trees. Each slip replaces one part of the first.
SOUND = [
    "(S (NP (DT The) (NN dog)) (VP (VBD slept) (PP (IN in) (NP (DT a) (NN barn)))) (. .))",
    "(S (NP (PRP She)) (VP (VBD saw) (NP (DT the) (JJ old) (NN barn))) (. .))",
    "(S (NP (NNS Dogs)) (VP (VBD slept)) (. .))",
] * 60
SLIPS = {
    "tag": ("(DT a)", "(NN a)", "a", "(NN a)", "(DT a)"),
    "label": ("(PP (IN", "(NP (IN", "in a barn", "(NP IN NP)", "(PP IN NP)"),
    "lost bracket": ("(NP (DT a) (NN barn))", "(DT a) (NN barn)", "a barn", "DT NN", "(NP DT NN)"),
    "spare bracket": ("(DT a)", "(NP (DT a))", "a", "(NP DT)", "DT"),
    "right end": (")))) (. .))", "))) (. .)))", "slept in a barn .", "(VP VBD PP .)", "(VP VBD PP) ."),
    "left end": ("(PP (IN in) (NP", "(IN in) (PP (NP", "in a barn", "IN (PP NP)", "(PP IN NP)"),
}
SLIPPED = {kind: SOUND[0].replace(right, wrong) for kind, (right, wrong, *_) in SLIPS.items()}


def suspects_in(load_trees, *trees, **options):
    return load_trees("\n".join([*SOUND, *trees])).suspects(**options)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("slips")
    (folder / "trees.mrg").write_text("\n".join([*SOUND, *SLIPPED.values()]))
    with phrasal.connect(folder / "g.duckdb") as db:
        db.load(folder / "trees.mrg", corpus="mine")
    return folder / "g.duckdb"


@pytest.fixture(scope="module")
def listed(path):
    with phrasal.connect(path, read_only=True) as db:
        return db.suspects()


def test_each_kind_of_slip_is_found_and_mended_and_no_sound_tree_is_listed(listed):
    assert listed.sort("line")["line", "text", "found", "likelier"].rows() == [
        (line, *slip[2:]) for line, slip in enumerate(SLIPS.values(), len(SOUND) + 1)
    ]
    assert listed["score"].is_sorted(descending=True)


def test_the_evidence_counts_only_other_trees(load_trees):
    (row,) = suspects_in(load_trees, SLIPPED["tag"].replace("(DT The)", "(NN A)")).to_dicts()
    assert row["evidence"] == (
        "Other trees have (NN a) never and (NP NN NN …) never, "
        "against (DT a) 60 times and (NP DT NN …) 120 times."
    )
    assert row["marked"].replace(f"[[{row['text']}]]", row["text"]) == "A dog slept in a barn ."


def events(tree):
    """The grammar of sql/suspects, written plainly: each choice with its contexts, from the broadest."""
    for node in filter(lambda node: node.children, Tree.from_string(f"(ROOT {tree})").subtrees()):
        labels = ["(", "(", *(child.label for child in node.children), ")"]
        for place in range(3, len(labels)):
            yield labels[place], ("label", node.label, labels[place - 1], labels[place - 2])
        for child, last in zip(node.children, labels[1:], strict=False):
            around = child.label, node.label, last
            if child.children:
                yield child.children[0].label, ("opening", *around)
            else:
                look = child.word[0].isupper(), child.word.lower()[-2:]
                yield look, ("look", *around)
                yield child.word.lower(), (look, *around)


def log_chance(tree, others):
    counts = defaultdict(Counter)
    for outcome, context in (event for other in others for event in events(other)):
        for length in (4, 3, 2, 1):
            counts[context[:length]][outcome] += 1
            if counts[context[:length]][outcome] > 1:
                break
    total = 0
    for outcome, context in events(tree):
        chance = 0.01
        for seen in filter(None, (counts[context[:length]] for length in (1, 2, 3, 4))):
            chance = (seen[outcome] + 4 * len(seen) * chance) / (seen.total() + 4 * len(seen))
        total += math.log10(chance)
    return total


@pytest.mark.parametrize(("kind", "slip"), [("lost bracket", 1), ("right end", 1 / 4), ("left end", 1 / 4)])
def test_a_score_compares_whole_trees_by_a_grammar_of_the_others(listed, kind, slip):
    others = [*SOUND, *(tree for each, tree in SLIPPED.items() if each != kind)]
    gain = log_chance(SOUND[0], others) - log_chance(SLIPPED[kind], others)
    score = listed.filter(found=SLIPS[kind][3])["score"].item()
    assert score == pytest.approx(gain + math.log10(slip), abs=0.006)


def test_function_tags_and_empty_elements_play_no_part(load_trees):
    tree = SOUND[0].replace("(PP", "(NP (-NONE- *)) (PP-LOC-1")
    assert suspects_in(load_trees, tree).is_empty()


def test_a_single_tree_has_no_suspects_but_the_same_columns(load_trees, listed):
    frame = load_trees("(NP (NN mice))").suspects()
    assert frame.is_empty()
    assert frame.schema == listed.schema


def test_the_choice_of_corpus_and_of_top(load_trees):
    db = load_trees("\n".join([*SOUND, *SLIPPED.values()]), corpus="first")
    load_trees(SOUND[0], db, corpus="second")
    with pytest.raises(PhrasalError, match="first, second; choose one with `corpus`"):
        db.suspects()
    assert db.suspects(corpus="first", top=2).equals(db.suspects(corpus="first", top=10**30).head(2))
    load_trees(SOUND[0], db)
    assert db.suspects().is_empty()
    with pytest.raises(PhrasalError, match="`top` is 0"):
        db.suspects(top=0)
    with pytest.raises(PhrasalError, match="no corpus to check"):
        phrasal.connect().suspects()


def test_the_command(run, path, listed, tmp_path):
    first = listed.row(0, named=True)
    text = run("suspects", path, "--top", 1).stdout
    assert text.startswith(f"{first['file']}:{first['line']}: sentence {first['sentence']}, score ")
    assert re.search(f"likelier +{re.escape(first['likelier'])}\n  {re.escape(first['evidence'])}\n$", text)
    assert run("suspects", path, "--output", tmp_path / "out.csv").returncode == 0
    with open(tmp_path / "out.csv", encoding="utf-8") as file:
        assert [row["found"] for row in csv.DictReader(file)] == listed["found"].to_list()
    assert run("suspects", path, "--output", path).returncode == 1


def test_parsed_text_is_ranked_by_confidence_without_corrected_trees(run, own_file, tmp_path):
    (text := tmp_path / "text.txt").write_text("The dog slept. We saw it. Birds sing. She left.")
    change = "update phrasal_store.sentences set {} where corpus = 'parsed' and {}"
    with phrasal.connect(own_file) as db:
        db.load(text, parse_with=own_file)
        db.sql(change.format("confidence = [0.9, 0.2, 0.1, 0.5][sentence]", "true"))
        db.sql(change.format("confidence = null, status = 'corrected'", "sentence = 3"))
        assert db.suspects(corpus="parsed", top=2)["sentence", "confidence"].rows() == [(2, 0.2), (4, 0.5)]
        db.sql(change.format("confidence = null", "sentence = 2"))
        with pytest.warns(UserWarning, match="1 of its trees"):
            assert db.suspects(corpus="parsed")["sentence"].to_list() == [4, 1]
    shown = run("suspects", own_file, "--corpus", "parsed", "--top", 1).stdout
    assert shown == f"{text}:1: sentence 4, confidence 0.50\n  She left .\n"


def test_an_older_file_has_suspects_only_in_its_treebank(tmp_path, listed):
    fixture = Path(__file__).parents[1] / "fixtures/format-2.duckdb.gz"
    (tmp_path / "g.duckdb").write_bytes(gzip.decompress(fixture.read_bytes()))
    with phrasal.connect(tmp_path / "g.duckdb", read_only=True) as db:
        assert db.suspects().schema == listed.schema
        with pytest.raises(
            PhrasalError, match=r"an earlier release parsed .* corpus=.parsed. and replace=True"
        ):
            db.suspects(corpus="parsed")
