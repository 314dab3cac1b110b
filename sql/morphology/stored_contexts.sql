select * exclude (grammar) from phrasal_store.inflection_contexts where grammar = $grammar order by all
