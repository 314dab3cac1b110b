-- Each component's mean assignment, and the share of sentences whose likeliest component it is.
with ranked as (
    select *, (row_number() over (partition by sentence order by probability desc, component) = 1)::integer as wins
    from assignments
)
select
    component,
    avg(probability) as prior,
    avg(wins) filter (not held_out) as training_use,
    avg(wins) filter (held_out) as held_out_use
from ranked
group by component
order by component
