-- Welch's test fails where the difference of means is skewed, as it is for a rare item in groups of unequal sizes.
-- That skew is the measure's own, scaled by how much the smallest group differs in size from the rest.
-- It also fails in tiny groups, where texts of like length that each have an item once show almost no variance.
select
    measure, {cells},
    sum(n) as total, min(n) >= {least} and count(*) = {groups} and sum(rank_squares) > 0 as can_be_tested,
    sum(rank_squares) / (total - 1) as rank_variance,
    abs(sum(cubes) / total) / nullif(sum(squares) / total, 0) ** 1.5
        * (total - 2 * min(n)) / sqrt(nullif(min(n) * (total - min(n)) * total, 0)) as skew,
    skew > {most_skew} or min(n) < {least_for_welch} as needs_ranks,
    case when max(mean) > min(mean) then ({names})[first("group" order by mean desc, "group")] end as highest,
    -- Hardie's (2014) log ratio, which counts half an occurrence for none, but of the means of the units' rates.
    log2(nullif(max(mean), 0) / nullif(min(case when mean > 0 then mean else least({scale} / 2 / base, most) end), 0)) as log_ratio
from (select *, max(mean) over (partition by measure) as most from cells)
join (select "group", sum(base) as base from units group by all) using ("group")
group by measure
