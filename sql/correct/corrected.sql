select sentence from phrasal_store.sentences where corpus = $corpus and status = 'corrected' order by sentence
