-- The M step: each component's relative frequencies, with every sentence weighed by its assignment.
with weighed as (
    select component, lhs, event, sum(count * probability) as count
    from events
    join assignments using (sentence)
    where not held_out
    group by all
)
select component, event, ln(count / sum(count) over (partition by component, lhs)) as log_probability
from weighed
