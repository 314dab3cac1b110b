select count(*) from phrasal_store.sentences where corpus = $corpus
