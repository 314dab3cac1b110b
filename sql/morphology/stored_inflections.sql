select * exclude (grammar) from phrasal_store.inflections where grammar = $grammar order by all
