-- How well a grammar's relative frequencies fit the counts that they come from.
with estimated as (
    select lhs, count, count / sum(count) over (partition by lhs) as probability
    from productions
)
select
    fsum(count * ln(probability)) as log_likelihood,
    -2 * log_likelihood + (count(*) - count(distinct lhs)) * ln(sum(count)) as bic
from estimated
