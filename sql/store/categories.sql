select * exclude (grammar) from phrasal_store.categories where grammar = $grammar order by category
