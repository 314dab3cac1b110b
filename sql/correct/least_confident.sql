select sentence
from phrasal_store.sentences
where corpus = $corpus and confidence is not null
order by confidence, sentence
limit $most
