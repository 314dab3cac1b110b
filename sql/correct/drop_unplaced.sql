delete from phrasal_store.versions where corpus = $corpus and sentence is null
