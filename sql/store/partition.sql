select symbol, category from phrasal_store.partitions where grammar = $grammar
