grammar in (select grammar from phrasal_store.grammars where corpus = $corpus)
