-- The commonest values of each of the named features.
with counted as (
    select feature, value, count(*) as count
    from (
        unpivot (select columns($names)::varchar from phrasal_store.symbols where corpus = $corpus)
        on columns(*) into name feature value value
    )
    where value <> ''
    group by all
)
select feature, list(value order by count desc, value)[:$most] as "values"
from counted
group by feature
