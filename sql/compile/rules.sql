-- Rules as the parser takes them. A rule leaves its parent's `own_slot` and enters its children's
-- `slot`; smoothing lies between the two. A rule that is too rare keeps its place, with probability 0.
-- No other falls below what a float can hold.
select
    parent.own_slot::integer as parent,
    first.slot::integer as left,
    coalesce(second.slot, -1)::integer as right,
    if(productions.count < $least_count, 0, greatest(productions.count / parent.count, 1e-30))::float as probability
from productions
join slots as parent on parent.category = lhs
join slots as first on first.category = rhs1
left join slots as second on second.category = rhs2
order by all
