-- Without `is true`, DuckDB makes that test a join which may hold all the features of the corpus in memory.
-- The test before it spares reading those of later runs.
with run_symbols as (
    select symbol from phrasal_store.nodes where corpus = {corpus} and {in_run}
),
features as (
    from phrasal_store.own_features
    where corpus = {corpus} and symbol <= (select max(symbol) from run_symbols) and symbol in (from run_symbols) is true
)
from {nodes}
where corpus = {corpus} and {in_run}
