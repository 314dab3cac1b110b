select * exclude (corpus)
from phrasal_store.nodes
where corpus = $corpus and sentence < coalesce($end_sentence, sentence + 1)
