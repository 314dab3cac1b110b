select coalesce(max(position), 0) + 1 from phrasal_store.grammars
