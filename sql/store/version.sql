select version from phrasal_store.format
