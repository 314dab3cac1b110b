-- Without `is true`, DuckDB makes this a join that may hold all the features of the corpus in memory.
with features as (
    from phrasal_store.own_features
    where corpus = {corpus}
        and symbol in (select symbol from phrasal_store.nodes where corpus = {corpus} and {in_run}) is true
)
from {nodes}
where corpus = {corpus} and {in_run}
