import math
import pickle
import struct
from concurrent.futures import ThreadPoolExecutor

import pytest
from inner import parser_of
from parse.brute_force import compiled, random_counts

import phrasal
from phrasal import PhrasalError

pytestmark = pytest.mark.native


@pytest.fixture
def sentences(learned):
    return learned.sql("select tokens from sentences order by corpus, sentence limit 120")["tokens"].to_list()


def test_threads_change_nothing(learned, sentences):
    one, three = (list(learned.parse(sentences, threads=threads)) for threads in (1, 3))
    assert one == three
    assert [parse.tree.words() for parse in one] == sentences


def test_a_parser_is_shared_between_threads_and_pickled(learned, sentences):
    parser = learned.grammar().parser(decoder="max-rule")
    wanted = [parser.analyze(words) for words in sentences]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(parser.analyze, sentences)) == wanted
    assert pickle.loads(pickle.dumps(parser)).analyze(sentences[0]) == wanted[0]


def test_a_stream_is_read_only_a_little_ahead(learned):
    read = 0

    def endless():
        nonlocal read
        while True:
            read += 1
            yield "The dog slept ."

    stream = learned.grammar().parser(threads=2).parse_many(endless())
    assert next(stream).status == "parsed"
    stream.close()
    assert read < 1000


def test_details_do_not_change_the_tree(learned, sentences):
    for decoder in ("brackets", "viterbi"):
        parser = learned.grammar().parser(decoder=decoder)
        assert [parser.parse(words) for words in sentences] == [
            parser.analyze(words).tree for words in sentences
        ]


def test_pruning_that_leaves_nothing_is_widened(learned, sentences):
    results = list(learned.parse(sentences, prune=0.9))
    assert {parse.status for parse in results} == {"parsed", "widened"}
    assert [parse.tree.words() for parse in results] == sentences


def test_the_fallbacks_in_turn(load_trees):
    db = load_trees("(S (NP (D the) (N dog)) (VP (V sees) (NP (P her))))\n" * 40)
    parser = db.learn.cluster(splits=5, paper=True).parser(max_length=6)
    assert parser.analyze("the dog sees her").status == "parsed"
    swapped = parser.analyze("her sees the dog")
    assert (swapped.status, swapped.logprob) == ("coarse", None)
    assert str(swapped.tree) == "(ROOT (S (NP (P her)) (VP (V sees) (NP (D the) (N dog)))))"
    partial = parser.analyze("sees her the dog the")
    assert partial.status == "partial"
    assert str(partial.tree) == "(ROOT (VP (V sees) (NP (P her))) (NP (D the) (N dog)) (D the))"
    flat = parser.analyze("the dog sees her the dog sees")
    assert flat.status == "flat"
    assert flat.tree.tags() == list("DNVPDNV")
    assert parser.analyze("the cat sees her").status == "guessed"
    assert parser.analyze("").status == "empty"


def test_a_chart_over_the_memory_limit_falls_back(learned):
    words = ["The", "dog", *["and", "the", "cat"] * 60, "slept", "."]
    parse = learned.grammar().parser(memory_limit=1).analyze(words)
    assert (parse.status, parse.tree.words()) == ("flat", words)


def test_required_tags_hold_even_if_unseen(learned):
    tree = learned.grammar().parser().parse(["The", ("the", "NN"), ("baker", "VBD"), "."])
    assert tree.tags()[1:3] == ["NN", "VBD"]


def test_unseen_words_are_tagged_by_their_spelling(learned):
    tree = learned.grammar().parser(decoder="brackets").parse("Zorblat quickly glimbed 42 snarks .")
    assert tree.tags() == ["NNP", "RB", "VBD", "CD", "NNS", "."]


def test_the_papers_lexicon_formula(load_trees):
    # "a" is frequent, so both copies count it: C(X, a) = 10. The class of "z" has C(X) = 1, C(Y) = 2.
    db = load_trees("(X a)\n" * 5 + "(X z)\n" + "(Y y)\n" * 2)
    parser = db.learn.cluster(splits=0, paper=True).parser(exact=True)

    def joint(in_y, total):
        return (in_y + 0.5 * 2 / 3) / (total + 0.5) * total

    emission = joint(0, 10) / (joint(0, 10) + joint(0, 1) + joint(2, 2) + joint(2, 3))
    assert parser.analyze([("a", "Y")]).logprob == pytest.approx(math.log(2 / 8 * emission), abs=1e-5)


@pytest.mark.parametrize(
    ("options", "tokens", "message"),
    [
        ({"decoder": "vitrebi"}, "a", "did you mean viterbi"),
        ({"threads": 0}, "a", "`threads` is 0"),
        ({"prune": 2}, "a", "`prune`"),
        ({}, ["two words"], "holds a space"),
    ],
)
def test_bad_requests(learned, options, tokens, message):
    with pytest.raises(PhrasalError, match=message):
        learned.grammar().parser(**options).parse(tokens)


@pytest.mark.parametrize("field", ["categories", "rules", "entries"])
@pytest.mark.parametrize(
    "damage", [struct.pack("i", 10**6), struct.pack("i", -7), struct.pack("f", math.nan)]
)
def test_c_refuses_damaged_arrays(field, damage):
    model = compiled(random_counts(0))
    arrays = model.members[0]
    damaged = arrays._replace(**{field: damage + getattr(arrays, field)[4:]})
    with pytest.raises(PhrasalError, match="damaged"):
        parser_of(model._replace(members=[damaged]))


def test_without_its_cache_a_grammar_is_compiled_from_its_tables(own_file, sentences):
    with phrasal.connect(own_file) as db:
        wanted = list(db.parse(sentences))
        db.sql("delete from phrasal_store.compiled")
        assert list(db.parse(sentences)) == wanted
