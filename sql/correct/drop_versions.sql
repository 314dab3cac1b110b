delete from phrasal_store.versions where corpus = $corpus and sentence in (select sentence from chosen)
