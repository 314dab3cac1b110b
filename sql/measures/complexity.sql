select
    {columns},
    coalesce(sum(W), 0)::bigint as W, coalesce(sum(S), 0)::bigint as S, {sums},
    {ratios},
    sum(depths) / sum(W) as depth, sum(yngves) / sum(W) as yngve, sum(fraziers) / sum(W) as frazier,
    sum(distances) / sum(arcs) as MDD,
    count(*) filter (left_out = 'fallback') as fallbacks
from (
    select *, (left_out is null)::integer as S, case when left_out is null then sentence end as measured
    from (
{groups})
)
left join (
{sentence_sums}
) as sums using (measured)
group by all
order by {order}
