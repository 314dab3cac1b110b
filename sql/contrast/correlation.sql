-- The effect is Spearman's (1904). A longer text is likelier to have a rare item at all, so that its rank would
-- follow any column that goes with length. Its rate does not, and robust_t tests that (DiCiccio and Romano, 2017).
with places as (
    select unit, rank() over (order by number) + (count(*) over (partition by number) - count(*) over ()) / 2 - 1 as place
    from units
),
-- An index is null for some units, and the others are ranked among themselves.
paired as (
    select
        measure, rank, deviation, unit is null as is_absent,
        case
            when is_rate then place
            else rank() over (partition by measure order by place)
                + (count(*) over (partition by measure, place) - count(*) over (partition by measure)) / 2 - 1
        end as x
    from ranked
    join measures using (measure)
    left join places using (unit)
),
-- The units that lack an item have what the others leave of the sums of x and of its squares.
sums as (
    select
        measure,
        coalesce(max(rank) filter (is_absent), 0) as absent_rank, coalesce(max(deviation) filter (is_absent), 0) as absent,
        case when bool_or(is_absent) then max(all_squares) else sum(x ** 2) end as x_squares,
        sum(rank * x) - absent_rank * sum(x) as rank_products, sum(deviation * x) - absent * sum(x) as products,
        sum((deviation * x) ** 2) + absent ** 2 * (x_squares - sum(x ** 2)) as product_squares
    from paired, (select sum(place ** 2) as all_squares from places)
    group by measure
)
select
    measure, (total - 2)::bigint as df,
    case
        when is_rate and (n_with < total / 2 or n_with < {least_common}) then coalesce(products / sqrt(nullif(product_squares, 0)), 0)
    end as robust_t,
    greatest(least(rank_products / sqrt(x_squares * rank_squares), 1), -1) as effect
from sums
join measures using (measure)
join (select measure, total, can_be_tested from summaries) using (measure)
join cells using (measure)
where can_be_tested and x_squares > 0
