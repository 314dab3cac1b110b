select count(speaker) > 0 from phrasal_store.sentences where corpus = coalesce($corpus, corpus)
