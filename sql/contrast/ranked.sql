-- All the units of a group that lack an item are one row, whose weight is their number. Ranks are centred on 0.
with present as (
    select measure, unit, "group", value, count from observations join measures using (measure) join units using (unit)
),
weighted as (
    select *, 1 as weight from present
    union all
    select measure, null, "group", 0, 0, (n - coalesce(n_with, 0))::integer as weight
    from measures
    cross join (select "group", count(*) as n from units group by all)
    left join (select measure, "group", count(*) as n_with from present group by all) using (measure, "group")
    where is_rate and n > coalesce(n_with, 0)
)
select
    *, sum(weight) over upward - (sum(weight) over tied + sum(weight) over whole) / 2 as rank,
    value - sum(weight * value) over whole / sum(weight) over whole as deviation
from weighted
window whole as (partition by measure), upward as (partition by measure order by value), tied as (partition by measure, value)
