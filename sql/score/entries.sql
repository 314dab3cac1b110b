select conllu
from phrasal_store.sentences
where corpus = $corpus and len(tokens) <= coalesce($max_length, len(tokens))
order by sentence
