select sentence, tree from phrasal_store.versions where corpus = $corpus
