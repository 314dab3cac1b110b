"""What learning and decoding do only for dependencies. The sentences are model-written."""

import itertools
import random

import pytest

import phrasal
from phrasal.trees.dependencies import Word, tree_of, words_of
from phrasal.trees.lifting import lifted
from phrasal.trees.tag_set import OF_DEPENDENCIES

CROSSING = "hearings NOUN 2 nsubj:pass, began VERB 0 root, on ADP 4 case, taxes NOUN 1 nmod"
PLAIN = "courts NOUN 2 nsubj, met VERB 0 root, in ADP 4 case, town NOUN 2 obl"


def words(sentence):
    rows = map(str.split, sentence.split(","))
    return [Word(form, tag=tag, head=int(head), relation=relation) for form, tag, head, relation in rows]


def write(path, sentences):
    rows = (
        [*("\t".join(map(str, (at, *word))) for at, word in enumerate(each, 1)), "\n"] for each in sentences
    )
    path.write_text("".join(map("\n".join, rows)), "utf-8")
    return path


def load(tmp_path, sentences):
    db = phrasal.connect()
    db.load(write(tmp_path / "train.conllu", sentences))
    return db


def attachments():
    """Whether the last noun depends on the verb is told only by the two together."""
    for verb, noun in itertools.product(range(4), repeat=2):
        arc = "1 obl" if (verb + noun) % 2 else "2 nmod"
        yield words(f"verb{verb} VERB 0 root, it NOUN 1 obj, with ADP 4 case, noun{noun} NOUN {arc}")


def test_a_lifted_arc_names_its_head_and_is_put_back():
    tree = tree_of(words(CROSSING))
    assert [child.label for child in tree.children[0].children] == ["nsubj:pass", "VERB", "nmod-of:nsubj"]
    assert words_of(tree, OF_DEPENDENCIES) == words(CROSSING)


@pytest.mark.parametrize("seed", range(3))
def test_putting_arcs_back_leaves_a_tree_with_more_of_them_right(seed):
    chance, gained = random.Random(seed), 0
    for _ in range(50):
        order, heads = chance.sample(range(1, 9), 8), [0] * 8
        for place, word in enumerate(order[1:], 1):
            heads[word - 1] = chance.choice(order[:place])
        gold = [Word("w", tag="X", head=head, relation=chance.choice("abcd")) for head in heads]
        found = [word.head for word in words_of(tree_of(gold), OF_DEPENDENCIES)]
        above = list(range(1, 9))
        for _ in range(8):
            above = [found[word - 1] for word in above if word]
        assert not any(above) and found.count(0) == 1
        gained += sum((a == b) - (a == c) for a, b, c in zip(heads, found, lifted(heads), strict=True))
    assert gained > 25


def test_a_treebank_whose_heads_come_last_is_binarized_from_the_right(tmp_path):
    first = "to ADP 2 case, house NOUN 0 root, dogs NOUN 2 nmod, big ADJ 3 amod"
    last = "big ADJ 2 amod, dogs NOUN 3 nmod, house NOUN 0 root, to ADP 3 case"
    query = "select label, span_start, span_end, marker_word from nodes where kind = 'intermediate'"
    with load(tmp_path, [words(first)]) as db:
        assert db.sql(query).rows() == [("@NOUN", 1, 4, "to")]
    with load(tmp_path, [words(last)]) as db:
        assert db.sql(query).rows() == [("@NOUN", 0, 3, "to")]
        db.load(write(tmp_path / "more.conllu", [words(first)]), append=True)
        assert db.sql(f"{query} and sentence = 2").rows() == [("@NOUN", 0, 2, "to")]


@pytest.mark.native
def test_a_grammar_learns_to_give_crossing_arcs(tmp_path):
    with load(tmp_path, [words(CROSSING), words(PLAIN)] * 20) as db:
        parse = db.learn.cluster(splits=0).parser().analyze([word.form for word in words(CROSSING)])
        assert [word.head for word in parse.words] == [2, 0, 4, 1]
        assert db.test(corpus="train").las == 100


@pytest.mark.native
def test_cues_know_both_words_of_an_arc(tmp_path):
    with load(tmp_path, list(attachments()) * 30) as db:
        parser = db.learn.cluster(splits=0).parser()
        assert db.test(corpus="train", decoder="brackets").las == 87.5
        assert db.test(corpus="train").las == 100
        signs = """select values[2:], sign(weight) from arc_cues
            where facts = ['label', 'head_word', 'parent_head_word'] and values[1] = 'obl'"""
        signs = {tuple(pair): sign for pair, sign in db.sql(signs).rows()}
        assert (signs["noun1", "verb0"], signs["noun1", "verb1"]) == (1, -1)
        best = parser.analyze(["verb0", "it", "with", "noun1"], kbest=2)
        assert [each.words[3].head for each in (best, *best.alternatives)] == [1, 2]
        assert best.confidence > best.alternatives[0].confidence


@pytest.mark.native
def test_cues_tell_a_tag_from_the_word_before(tmp_path):
    sentences = [f"{word} PRON 2 nsubj, runs {tag} 0 root" for word, tag in (("he", "VERB"), ("his", "NOUN"))]
    with load(tmp_path, list(map(words, sentences)) * 60) as db:
        db.learn.cluster(splits=0)
        assert db.test(corpus="train", decoder="brackets").tagging == 75
        assert db.test(corpus="train").tagging == 100


def test_checkpoints_are_scored_by_las(tmp_path):
    with load(tmp_path, list(attachments()) * 3) as db:
        db.learn.cluster(tune="train", cues=False)
        assert db.sql("select f1 from checkpoints where chosen").item() == db.test(corpus="train").las < 100


def test_case_is_a_feature_of_a_word_and_of_its_phrase(tmp_path):
    subject, verb = words("hundur NOUN 2 nsubj, sefur VERB 0 root")
    inflected = [subject._replace(features="Case=Nom|Number=Sing"), verb._replace(features="VerbForm=Fin")]
    with load(tmp_path, [inflected]) as db:
        query = "select label, head_case, verb_form from nodes where label <> 'ROOT' order by node"
        assert db.sql(query).rows() == [
            ("root", "", "Fin"),
            ("nsubj", "Nom", ""),
            ("NOUN", "Nom", ""),
            ("VERB", "", "Fin"),
        ]
