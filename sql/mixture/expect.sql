-- The E step: each sentence's log likelihood under the mixture, and its new assignment, of at least $floor
-- to each component. An event that training lacks has no estimate in any component, and is passed over.
with priors as (
    select component, avg(probability) as prior
    from assignments
    where not held_out
    group by component
), trees as (
    select sentence, component, sum(count * log_probability) as log_probability
    from events
    join estimates using (event)
    group by all
), joint as (
    select sentence, component, held_out, ln(prior) + coalesce(log_probability, 0) as joint
    from assignments
    join priors using (component)
    left join trees using (sentence, component)
), scaled as (
    select *, max(joint) over (partition by sentence) as top, exp(joint - top) as share
    from joint
)
select
    sentence, component, held_out,
    $floor + (1 - $floor * count(*) over whole) * share / sum(share) over whole as probability,
    top + ln(sum(share) over whole) as log_likelihood
from scaled
window whole as (partition by sentence)
order by sentence, component
