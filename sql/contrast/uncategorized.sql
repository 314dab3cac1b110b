select count(*) from phrasal_store.nodes
where corpus = $corpus and symbol not in (select symbol from phrasal_store.partitions where grammar = $grammar)
