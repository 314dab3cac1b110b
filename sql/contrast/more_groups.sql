-- Welch (1951) for F, and Kruskal and Wallis (1952) for H. The effect is omega squared (Hays, 1963), which comes
-- from the ordinary F. A group with no variance would have all the weight, so it takes that of all the units.
-- The effect's interval comes from the F of Brown and Forsythe (1974), with Mehrotra's (1997) degrees of freedom.
with weights as (
    select
        *, n / case when variance > 0 then variance else sum(squares) over whole / (total - 1) end as weight,
        sum(n * mean) over whole / total as grand_mean, (1 - n / total) * variance as by_chance
    from cells
    join (select measure, total, rank_variance, needs_ranks from summaries where can_be_tested) using (measure)
    window whole as (partition by measure)
),
shares as (
    select *, weight / sum(weight) over whole as share, sum(weight * mean) over whole / sum(weight) over whole as centre
    from weights
    window whole as (partition by measure)
),
sums as (
    select
        measure, total, count(*) as k, sum(weight * (mean - centre) ** 2) as weighted_squares,
        sum((1 - share) ** 2 / (n - 1)) as lambda_, sum(n * (mean - grand_mean) ** 2) as among,
        sum((n - 1) * variance) as within_, sum(by_chance) as chance, sum(by_chance ** 2 / (n - 1)) as chance_error,
        sum((1 - 2 * n / total) * variance ** 2) + sum(n / total * variance) ** 2 as chance_spread,
        case when is_rate and needs_ranks then sum(ranks ** 2 / n) / rank_variance end as rank_H
    from shares
    join measures using (measure)
    group by measure, total, is_rate, needs_ranks, rank_variance
)
select
    measure, weighted_squares / (k - 1) / (1 + 2 * (k - 2) / (k ** 2 - 1) * lambda_) as F,
    k - 1 as df_between, (k ** 2 - 1) / 3 / lambda_ as df, rank_H,
    among / (k - 1) / (within_ / (total - k)) as ordinary_F, (total - k)::bigint as df_within,
    among / chance as robust_F, chance ** 2 / chance_spread as robust_df_between, chance ** 2 / chance_error as robust_df_within,
    total * within_ / (total - k) * chance / chance_spread as noncentrality_scale,
    greatest((k - 1) * (ordinary_F - 1), 0) / (greatest((k - 1) * (ordinary_F - 1), 0) + total) as effect
from sums
where within_ > 0
