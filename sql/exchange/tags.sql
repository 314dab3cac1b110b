select distinct c.label
from phrasal_store.categories as c
join phrasal_store.grammars as g using (grammar)
join phrasal_store.counts as n on n.grammar = c.grammar and n.lhs = c.category
where $grammar in (g.grammar, g.forest) and n.word is not null
order by all
