-- Each measure in each group. The last four sums are around the mean of all the groups.
select
    measure, "group", sum(weight)::bigint as n, coalesce(sum(weight) filter (value > 0), 0)::bigint as n_with,
    sum(count)::bigint as count, sum(weight * value) / n as mean,
    case
        when n > 1 and min(value) = max(value) then 0
        when n > 1 then greatest(sum(weight * deviation ** 2) - sum(weight * deviation) ** 2 / n, 0) / (n - 1)
    end as variance,
    sum(weight * rank) as ranks, sum(weight * rank ** 2) as rank_squares,
    sum(weight * deviation ** 2) as squares, sum(weight * deviation ** 3) as cubes
from ranked
group by measure, "group"
