import io
import json
import random

import pytest

import phrasal

udeval = pytest.importorskip("udtools.udeval")

NAMES = {
    "uas": "UAS",
    "las": "LAS",
    "tagging": "UPOS",
    "features": "UFeats",
    "lemmas": "Lemmas",
    "token_f1": "Tokens",
    "word_f1": "Words",
    "sentence_f1": "Sentences",
}
# Model-labelled. The arc from "hearing" to "issue" crosses another.
CROSSING = """\
A DET 2 det, hearing NOUN 4 nsubj:pass, is AUX 4 aux:pass, held VERB 0 root, on ADP 7 case, the DET 7 det,
issue NOUN 2 nmod, . PUNCT 4 punct"""
PLAIN = """\
The DET 2 det, court NOUN 3 nsubj, meets VERB 0 root, on ADP 6 case, the DET 6 det, hill NOUN 3 obl,
. PUNCT 3 punct"""


def conllu(*sentences):
    def rows(sentence):
        for number, (form, tag, head, relation) in enumerate(map(str.split, sentence.split(",")), 1):
            yield f"{number}\t{form}\t{form.lower()}\t{tag}\t_\t_\t{head}\t{relation}\t_\t_\n"

    return "".join("".join(rows(each)) + "\n" for each in sentences)


@pytest.fixture
def files(tmp_path):
    def files(*texts):
        paths = [tmp_path / f"{number}.conllu" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, "utf-8")
        return paths

    return files


def official(gold, test):
    found = udeval.evaluate(*(udeval.load_conllu(io.StringIO(each), "", {}) for each in (gold, test)))
    return {ours: pytest.approx(100 * found[theirs].f1) for ours, theirs in NAMES.items()}


def any_analysis(text, draw):
    """Few letters and labels, so that much agrees by chance."""
    lines, at, multiword = [], 0, draw.choice([0, 0.2, 0.6])
    while at < len(text):
        tokens = []
        while at < len(text) and (not tokens or draw.random() < 0.75):
            form = text[at : (at := at + draw.choice([1, 1, 1, 2, 3]))]
            parts = draw.choices(["a", "A", "b", "ab", "a b"], k=draw.choice([2, 2, 3]))
            form = draw.choice(["", "", " ", "\xa0"]).join(form)
            tokens.append((form, parts if draw.random() < multiword else [form]))
        order = list(range(1, 1 + sum(len(parts) for _, parts in tokens)))
        if draw.random() < 0.5:
            draw.shuffle(order)
        heads = {word: draw.choice(order[:n][-2:] or [0]) for n, word in enumerate(order)}
        number = 0
        for form, parts in tokens:
            if len(parts) > 1:
                lines.append(f"{number + 1}-{number + len(parts)}\t{form}" + "\t_" * 8)
            for part in parts:
                features = draw.choice(
                    ["_", "Case=Nom", "Case=Nom|Typo=Yes", "Case=Nom|Mood=Ind", "Mood=Ind|Case=Nom"]
                )
                columns = [number := number + 1, part, draw.choice("xy_"), draw.choice(["NOUN", "VERB"]), "_"]
                relation = draw.choice(["obj", "obl", "obl:arg"]) if heads[number] else "root"
                lines.append("\t".join(map(str, [*columns, features, heads[number], relation, "_", "_"])))
        lines.append("")
    return "\n".join(lines) + "\n"


def test_any_two_analyses_score_as_udeval_scores_them(files):
    draw = random.Random(0)
    for _ in range(400):
        text = "".join(draw.choices("ab", k=draw.randint(1, 25)))
        gold, test = any_analysis(text, draw), any_analysis(text, draw)
        score = phrasal.evaluate(*files(gold, test))
        assert {name: getattr(score, name) for name in NAMES} == official(gold, test), (gold, test)


def test_eval_and_compare_in_the_shell(files, run):
    wrong = CROSSING.replace("2 nmod", "4 obl").replace("4 nsubj:pass", "4 obj").replace("aux:pass", "aux")
    gold, test = files(conllu(CROSSING, PLAIN), conllu(wrong, PLAIN))
    lines = run("eval", gold, test).stdout.splitlines()
    assert [each.split() for each in lines[1:3]] == [["UAS", "93.33"], ["LAS", "86.67"]]
    assert json.loads(run("eval", gold, test, "--max-length", "7", "--json").stdout)["las"] == 100
    text = run("compare", gold, test, gold, "--samples", "100").stdout
    assert "86.67  LAS, 93.33 UAS" in text and "+13.33" in text
    by_label = phrasal.compare(gold, test, gold, samples=100).by_label
    assert by_label.filter(label="nsubj").row(0)[:4] == ("nsubj", 2, pytest.approx(200 / 3), 100)


def test_relations_are_scored_with_their_subtypes_and_without_heads(files):
    wrong = PLAIN.replace("3 nsubj", "3 nsubj:pass").replace("6 case", "3 case").replace("3 obl", "3 obj")
    gold, test = files(conllu(CROSSING, PLAIN), conllu(CROSSING, wrong))
    table = phrasal.compare(gold, test, gold, samples=100).by_relation
    rows = {relation: rest for relation, *rest in table.rows()}
    assert table.columns[:4] == ["relation", "words", "first_precision", "first_recall"]
    assert rows["nsubj:pass"] == [1, 50, 100, 100, 100]
    assert rows["nsubj"] == [1, None, 0, 100, 100]
    assert rows["obj"] == [0, 0, None, None, None]
    assert rows["case"] == [2, 100, 100, 100, 100]


def test_words_without_heads_are_refused(files):
    gold = conllu(PLAIN)
    bare = "".join("\t".join(line.split("\t")[:6] + ["_"] * 4) + "\n" for line in gold.splitlines() if line)
    with pytest.raises(phrasal.PhrasalError, match="the head of word 1 is '_'"):
        phrasal.evaluate(*files(gold, bare))


@pytest.mark.parametrize(
    ("gold", "test", "message"),
    [
        (
            conllu(PLAIN, PLAIN),
            conllu(PLAIN, CROSSING),
            "1.conllu:9: the text goes on with 'Ahearing.*0.conllu:9",
        ),
        (conllu(PLAIN, PLAIN), conllu(PLAIN), "the text ends here, but goes on with 'Thecourt"),
        (conllu(PLAIN), "(S (NN court))", "0.conllu:1 has dependencies, and .* has brackets"),
        ("(S (NN court))", conllu(PLAIN), "1.conllu:1 has dependencies, and .* has brackets"),
    ],
)
def test_files_that_cannot_be_scored(files, gold, test, message):
    with pytest.raises(phrasal.PhrasalError, match=message):
        phrasal.evaluate(*files(gold, test))


def test_a_corpus_is_scored_against_its_arcs_as_written(files, load_trees, tmp_path):
    lifted = CROSSING.replace("2 nmod", "4 obl")
    train, dev = files(conllu(lifted, PLAIN) * 5, conllu(CROSSING, PLAIN))
    with phrasal.connect() as db:
        db.load(train)
        db.load(dev, corpus="dev")
        db.learn.annotate("plain")
        score = db.test()
        assert (score.uas, score.las, score.tagging) == pytest.approx((1400 / 15, 1400 / 15, 100))
        assert db.sql("select las, lemmas, f1 from scores").row(0) == (score.las, 100, None)
        parsed = tmp_path / "parsed.conllu"
        parsed.write_text("".join(phrasal.to_conllu(db.parse(dev, input="trees"))), "utf-8")
        assert phrasal.evaluate(dev, parsed).las == score.las and score.word_f1 is None
        assert db.test(max_length=7, gold_tags=True).las == 100
        comparison = db.compare("plain", "plain", samples=100)
        assert (comparison.first.las, comparison.difference) == (score.las, 0)
        db.report(tmp_path / "report.html", corpus="dev")
        assert "LAS <b>93.33</b>" in (tmp_path / "report.html").read_text("utf-8")
        with pytest.raises(phrasal.PhrasalError, match=r"task.* does not go with dependencies"):
            db.test(task="np-chunk")
        load_trees("(S (NN court))", db, corpus="brackets")
        with pytest.raises(
            phrasal.PhrasalError, match="has phrases, and the grammar 'plain' gives dependencies"
        ):
            db.test(corpus="brackets")
