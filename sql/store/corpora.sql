select corpus, punctuation, verbs, head_rules from phrasal_store.corpora order by corpus
