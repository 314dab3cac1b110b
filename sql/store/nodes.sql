select * exclude (corpus)
from phrasal_store.nodes
where corpus = $corpus and sentence >= $first_sentence and sentence < $end_sentence
