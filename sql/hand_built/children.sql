-- The children of each phrase symbol. Any node with the symbol has the same labels below it as its example.
select phrase.symbol, node.span_start as position, child.symbol as child, child.label
from phrasal_store.symbols as phrase
join phrasal_store.nodes as node on node.corpus = $corpus and node.parent_node = phrase.node
join phrasal_store.symbols as child on child.corpus = $corpus and child.symbol = node.symbol
where phrase.corpus = $corpus and child.kind <> 'intermediate'
