select weights from phrasal_store.networks where grammar = $grammar
