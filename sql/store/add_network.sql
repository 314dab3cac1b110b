insert into phrasal_store.networks values ($grammar, $weights)
