select (sum(len(tokens)) over (order by sentence) - len(tokens))::bigint
from phrasal_store.sentences
where corpus = $corpus
order by sentence
