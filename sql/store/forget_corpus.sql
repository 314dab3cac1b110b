update phrasal_store.grammars set corpus = null where corpus = $corpus
