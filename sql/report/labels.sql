select distinct unnest([label, name]) from phrasal_store.categories where grammar = $grammar order by all
