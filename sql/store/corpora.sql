select corpus, parsed_with is not null, punctuation, verbs, head_rules from phrasal_store.corpora order by corpus
