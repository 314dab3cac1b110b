select count(*) > 0 from phrasal_store.documents where corpus = coalesce($corpus, corpus) and folder <> ''
