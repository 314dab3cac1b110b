select sentence, tree
from phrasal_store.sentences
where corpus = $corpus and sentence >= $first_sentence and len(tokens) <= coalesce($max_length, len(tokens))
order by sentence
