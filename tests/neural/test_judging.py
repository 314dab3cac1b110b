"""A neural grammar is a grammar like any other."""

import json
import math
import pickle
import shutil

import numpy as np
import polars as pl
import pytest
import tiny_encoder
import torch

import phrasal
from phrasal import PhrasalError
from phrasal.api.grammar import model_of
from phrasal.learn.neural.module import JudgeModule, Sizes, spans_of
from phrasal.neural.cache import open_encoder
from phrasal.neural.network import Network
from phrasal.neural.reader import FARTHEST
from phrasal.parse import judging

SENTENCE = "The dog saw a cat in the garden ."


@pytest.fixture
def sentences(neural):
    return neural.sql("select tokens from sentences where corpus = 'train' order by sentence limit 40")[
        "tokens"
    ].to_list()


def test_the_judge_improves_a_poor_grammar_and_gives_it_function_tags(neural):
    """On its own sentences, since an encoder with random weights knows nothing of new words."""
    plain, judged = neural.test(grammar="plain", corpus="train"), neural.test(corpus="train")
    assert judged.decoder == "neural" and judged.f1 > plain.f1 + 1
    assert plain.function_f1 is None and judged.function_f1 > 80
    assert neural.test(decoder="brackets", corpus="train").f1 == plain.f1
    assert neural.compare("plain", "neural", corpus="train", samples=100).second.f1 == judged.f1


def test_onnx_and_c_compute_what_pytorch_learned(neural, monkeypatch):
    network, words = Network.from_bytes(model_of(neural._store, None).network), SENTENCE.split()
    weights = {name: torch.tensor(array) for name, array in network.weights.items()}
    mean, deviation = weights.pop("mean"), weights.pop("deviation")
    module = JudgeModule(len(mean), network.outcomes, Sizes(**tiny_encoder.NETWORK))
    gains = {name: array.max() / module.state_dict()[name].max() for name, array in module.weights().items()}
    module.load_state_dict({name: array / gains[name].nan_to_num(1) for name, array in weights.items()})
    vectors = (torch.tensor(open_encoder(network.encoder).vectors(words)) - mean) / deviation
    with torch.no_grad():
        scores = module(vectors.clamp(-FARTHEST, FARTHEST)[:, None])
    monkeypatch.setattr(judging, "SHARES", judging.SHARES | {"own_share": 0.2, "grammar_share": 0})
    parse, spans = neural.grammar().parser().analyze(words), spans_of(len(words)).T.tolist()
    assert len(parse.brackets) > 4
    for node in parse.brackets:
        theirs = scores.brackets[
            spans.index([node.start, node.end]), 0, 1 + network.outcomes.labels.index(node.label)
        ]
        assert math.log(node.posterior / (1 - node.posterior)) / 0.2 == pytest.approx(float(theirs), abs=0.2)
    assert parse.tree.tags() == [network.outcomes.tags[tag] for tag in scores.tags[:, 0].argmax(-1)]


def test_a_parse_depends_on_no_neighbour_or_thread(neural, sentences):
    parser = neural.grammar().parser(threads=1, functions=True)

    def seen(parses):
        return [(str(each.tree), each.score, each.logprob, each.confidence, each.nodes) for each in parses]

    alone = seen(map(parser.analyze, sentences))
    assert seen(pickle.loads(pickle.dumps(parser)).parse_many(sentences[::-1], detailed=True)) == alone[::-1]
    threaded = neural.grammar().parser(threads=3, functions=True)
    assert seen(threaded.parse_many(sentences * 5, detailed=True)) == alone * 5


def test_confidence_follows_the_judged_brackets(neural, sentences):
    parses = list(neural.grammar().parser().parse_many(sentences, detailed=True))
    beliefs = [np.mean([node.posterior for node in each.brackets]) for each in parses]
    assert np.corrcoef(beliefs, [each.confidence for each in parses])[0, 1] > 0.8


def test_probabilities_stay_the_grammars_own(neural, sentences):
    judged, plain = (
        neural.grammar(name).parser().parse_many(sentences, detailed=True) for name in ("neural", "plain")
    )
    same = [(a, b) for a, b in zip(judged, plain, strict=True) if str(a.tree) == str(b.tree)]
    assert len(same) > 15
    assert [a.logprob for a, _ in same] == pytest.approx([b.logprob for _, b in same], abs=1e-3)
    assert all(a.logprob - 0.01 <= a.sentence_logprob <= b.sentence_logprob + 0.1 for a, b in same)
    assert neural.surprisal(SENTENCE).equals(neural.surprisal(SENTENCE, grammar="plain"))


@pytest.mark.parametrize("options", [{}, {"exact": True}, {"fast": True}, {"prune": 0.001}])
@pytest.mark.native
def test_given_tags_and_other_trees(neural, options):
    parser = neural.grammar().parser(**options)
    assert parser.parse(["The", ("dog", "NNS"), "slept", "."]).tags() == ["DT", "NNS", "VBD", "."]
    best = parser.analyze(SENTENCE, kbest=3)
    ranked = [best, *best.alternatives]
    assert len({str(each.tree) for each in ranked}) == 3 and str(best.tree) == str(parser.parse(SENTENCE))
    assert [each.score for each in ranked] == sorted((each.score for each in ranked), reverse=True)


@pytest.mark.native
def test_long_and_odd_sentences(neural):
    parser = neural.grammar().parser(max_length=120)
    long = ("the dog slept and " * 25 + "the cat saw the dog .").split()
    cases = [long, ["\u200b"], ["The", "x" * 5000, "slept"], [], long * 2]
    parses = list(parser.parse_many(cases))
    assert [each.tree.words() for each in parses] == cases
    assert parses[0].status in ("parsed", "widened") and parses[-1].status == "flat"
    assert parses[0].tree.tags()[-6:] == ["DT", "NN", "VBD", "DT", "NN", "."]


def test_the_commands_take_it(neural, neural_file, run, tmp_path):
    tree = str(neural.grammar().parser(functions=True).parse(SENTENCE))
    (text := tmp_path / "a.txt").write_text(SENTENCE.replace(" .", "."))
    assert (
        "NP-SBJ" in tree
        and run("parse", neural_file, text, "--input", "text", "--functions").stdout == tree + "\n"
    )
    neural.extract(small := tmp_path / "small.duckdb")
    run("load", tmp_path / "e.duckdb", text, "--parse-with", small)
    assert tree in run("sql", tmp_path / "e.duckdb", "select tree from sentences", "--format", "csv").stdout
    neural.register(functions=True)
    assert neural.sql("select parse($text)", text=SENTENCE).item() == tree
    neural.parse_shards(text, tmp_path / "shards", input="text", functions=True)
    assert pl.read_parquet(tmp_path / "shards/a.txt.parquet")["tree"].to_list() == [tree]
    assert "garden" in run("explain", small, SENTENCE).stdout and len(neural.show("NP")) == 1
    neural.report(tmp_path / "report.html")
    assert "judges its brackets" in (tmp_path / "report.html").read_text()


@pytest.mark.slow
def test_a_dask_cluster_takes_it(neural, tmp_path):
    from distributed import LocalCluster

    (text := tmp_path / "a.txt").write_text(SENTENCE)
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path / "dask"}
    with LocalCluster(n_workers=1, threads_per_worker=1, **loopback) as cluster:
        neural.parse_shards(text, tmp_path / "far", scheduler=cluster.scheduler_address, functions=True)
    assert "NP-SBJ" in pl.read_parquet(tmp_path / "far/a.txt.parquet")["tree"].item()


def test_a_seed_repeats_on_any_number_of_threads(own_file, learn_small):
    with phrasal.connect(own_file) as db:
        networks = []
        for number, (seed, threads) in enumerate([(1, 1), (1, 3), (2, 2)]):
            torch.set_num_threads(threads)
            networks.append(model_of(db._store, learn_small(db, f"n{number}", seed=seed)).network)
            assert torch.get_num_threads() == threads
    assert networks[0] == networks[1] != networks[2]


def test_it_is_a_copy_that_outlives_its_source(own_file, learn_small, tmp_path):
    with phrasal.connect(own_file) as db:
        parser = learn_small(db, source=db.learn.forest(size=2, splits=20), epochs=3).parser()
        db.drop("forest")
        rows = db.sql("select grammar, method, forest from grammars where grammar like 'neural%'").rows()
        assert rows == [
            ("neural", "neural", None),
            ("neural/1", "forest", "neural"),
            ("neural/2", "forest", "neural"),
        ]
        assert json.loads(db.info().grammars["options"][-1])["from"] == "forest"
        db.extract(tmp_path / "small.duckdb")
        db.drop("neural")
        assert db.sql("from phrasal_store.networks").is_empty()
    with phrasal.connect(tmp_path / "small.duckdb") as db:
        db.sql("delete from phrasal_store.compiled")
        assert db.grammar().parser().analyze(SENTENCE).score == parser.analyze(SENTENCE).score


def test_one_tree_is_enough_and_a_strange_corpus_is_refused(load_trees, encoder_folder):
    db = load_trees("(S (NP (NN dog)) (VP (VBD slept)))")
    db.learn.kgram(k=2)
    assert db.learn.neural(encoder=encoder_folder).parser().parse("dog slept").tags() == ["NN", "VBD"]
    load_trees("(IP (N hundur) (VBDI svaf))", db, corpus="other")
    with pytest.raises(PhrasalError, match="has labels that the grammar 'neural' lacks, such as N"):
        db.learn.neural("more", encoder=encoder_folder, corpus="other")
    with pytest.raises(PhrasalError, match="has no network"):
        db.grammar("kgram").parser(decoder="neural")


@pytest.mark.parametrize(
    "name", [None, "spans.weight", "widths.weight", "tagger.weight", "boundaries.bias", "mean"]
)
@pytest.mark.native
def test_a_damaged_network_is_refused(neural_file, tmp_path, name):
    with phrasal.connect(shutil.copy(neural_file, tmp_path)) as db:
        network = Network.from_bytes(stored := model_of(db._store, None).network)
        if name:
            network.weights[name] = np.ascontiguousarray(network.weights[name][..., :-4])
        db.sql(
            "update phrasal_store.networks set weights = $new",
            new=network.to_bytes() if name else stored[:-9],
        )
        with pytest.raises(PhrasalError, match="damaged"):
            db.grammar().parser().parse(SENTENCE)


def test_a_network_learns_the_heads_of_dependencies(french_file, tmp_path, learn_small):
    with phrasal.connect(shutil.copy(french_file, tmp_path)) as db:
        learn_small(db, source="learned", epochs=80)
        options = json.loads(db.info().grammars.filter(grammar="neural")["options"].item())
        score = db.test(corpus="train")
        assert options["held_out_las"] > 50 and score.decoder == "neural" and score.las > 95
