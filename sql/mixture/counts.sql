-- One component's productions. It has its own count of each event, and shares that of a rare one among
-- the productions as the whole corpus does.
with weights as (
    select event, sum(count * probability) / sum(count) as weight
    from events
    join assignments using (sentence)
    where component = $component
    group by event
)
select lhs, rhs1, rhs2, word, sum(count) * any_value(weight) as count
from events
join weights using (event)
group by lhs, rhs1, rhs2, word
