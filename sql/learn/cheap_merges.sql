-- Pairs of categories of one label, by the log likelihood that merging them would lose. Trying every pair
-- would take minutes, so each category meets its neighbours in the order of their commonest events.
with events as materialized (
    -- What a category rewrites as, and where it stands.
    select lhs as category, false as is_context, hash(rhs1, rhs2, word) as event, count from productions
    union all
    select rhs1, true, hash(lhs, rhs2, 'left'), count from productions where rhs1 is not null
    union all
    select rhs2, true, hash(lhs, rhs1, 'right'), count from productions where rhs2 is not null
), summaries as materialized (
    select category, kind, is_context, fsum(count) as total, first(event order by count desc, event) as commonest
    from events
    join kinds using (category)
    group by all
), neighbours as (
    select category as one, unnest(list(category) over nearby) as other
    from summaries
    window nearby as (
        partition by kind, is_context order by commonest, total, category rows between 1 following and 3 following
    )
), pairs as materialized (
    select distinct least(one, other) as one, greatest(one, other) as other from neighbours
), pooled as (
    -- The likelihood is the sum of n ln n over rules, less that over left-hand sides.
    select one, other, 1 as sign, a.total as x, b.total as y
    from pairs
    join summaries as a on a.category = one and not a.is_context
    join summaries as b on b.category = other and not b.is_context
    union all
    select one, other, -1, a.count, b.count
    from (select * from pairs join events on category = one) as a
    join events as b on b.category = other and b.event = a.event
)
select one, other, round(fsum(sign * ((x + y) * ln(x + y) - x * ln(x) - y * ln(y))), 6) as loss
from pooled
group by all
order by loss, one, other
