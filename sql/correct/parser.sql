select parsed_with from phrasal_store.corpora where corpus = $corpus
