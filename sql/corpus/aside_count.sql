select count(*) from phrasal_store.asides where corpus = $corpus
