select coalesce(max(sentence), 0) from phrasal_store.sentences where corpus = $corpus
