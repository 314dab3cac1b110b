select corpus, count(*) from phrasal_store.sentences group by corpus
