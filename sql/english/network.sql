select options, weights
from phrasal_store.grammars
join phrasal_store.networks using (grammar)
where grammar = $grammar
