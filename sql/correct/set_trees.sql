update phrasal_store.sentences as s
set tree = given.tree, written_tree = given.written_tree, non_tokens = given.non_tokens, status = given.status,
    confidence = given.confidence, conllu = given.conllu
from given
where s.corpus = $corpus and s.sentence = given.sentence
