select corpus, punctuation from phrasal_store.corpora order by corpus
