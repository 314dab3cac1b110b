"""A treebank's habits go with the grammars that are learned from it."""

import pickle

import phrasal
from phrasal.api.grammar import model_of
from phrasal.native.structs import RULE

TREES = "".join(
    f"(setning (lidur (no {noun})) (so {verb}) (merki stop))\n"
    f"(setning (so {verb}) (lidur (no {noun}) (no {noun})))\n"
    for noun in "abcdef"
    for verb in "uvwxyz"
)


def test_heads_verbs_and_punctuation_reach_features_and_cues(load_trees, tmp_path):
    def head_is_on_right(model, parent):
        rules = zip(RULE.unpack(model.coarse.rules), model.heirs, strict=True)
        return {bool(heir) for rule, heir in rules if model.labels[rule.parent] == parent and rule.right >= 0}

    (tmp_path / "rules").write_text("setning left so\nlidur right no\n")
    db = load_trees(TREES, head_rules=tmp_path / "rules", punctuation=["merki"], verbs=["so*"])
    assert db.sql("select distinct label from nodes where dominates_verb and kind = 'tag'").rows() == [
        ("so",)
    ]
    db.learn.cluster(splits=2)
    db.extract(tmp_path / "small.duckdb")
    with phrasal.connect(tmp_path / "small.duckdb") as small:
        small.sql("delete from phrasal_store.compiled")
        model = pickle.loads(pickle.dumps(model_of(small._store, None)))
    assert [label for label in model.labels if model.tag_set.is_verb(label)] == ["so"]
    assert [label for label in model.labels if model.tag_set.is_mark(label)] == ["merki"]
    assert head_is_on_right(model, "lidur") == {True}
