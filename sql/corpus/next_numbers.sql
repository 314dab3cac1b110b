-- How many sentences a corpus has, and the numbers of its next node and its next symbol.
select coalesce(max(sentence), 0), coalesce(max(node) + 1, 0), coalesce(max(symbol) + 1, 0)
from phrasal_store.nodes
where corpus = $corpus
