select sentence, coalesce(conllu, tree) from phrasal_store.versions where corpus = $corpus
