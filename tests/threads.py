"""The threaded path for ThreadSanitizer, in a process that never starts DuckDB's own threads."""

import pickle
import sys
from pathlib import Path

import phrasal

action, file = sys.argv[1], Path(sys.argv[2])
if action == "save":
    with phrasal.connect() as db:
        db.load(Path(phrasal.__file__).parent / "demo/train.mrg")
        parser = db.learn.forest(size=2, splits=70).parser(threads=4)
        sentences = db.sql("select tokens from sentences")["tokens"].to_list()
        file.write_bytes(pickle.dumps((parser, sentences, [parser.parse(words) for words in sentences])))
else:
    parser, sentences, trees = pickle.loads(file.read_bytes())
    assert [parse.tree for parse in parser.parse_many(sentences, detailed=True)] == trees
    stopped_midway = parser.parse_many(sentences * 20)
    next(stopped_midway)
    stopped_midway.close()
    print(f"{len(trees)} sentences on 4 threads")
