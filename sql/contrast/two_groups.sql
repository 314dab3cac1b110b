-- Welch (1947) for t; Mann and Whitney (1947) for z, with corrections for ties and continuity; Hedges (1981) for
-- the effect. Its error is by the delta method, and like Welch's test does not assume equal variances.
select
    measure, (b.mean - a.mean) / sqrt(a.error + b.error) as t,
    (a.error + b.error) ** 2 / (a.error ** 2 / (a.n - 1) + b.error ** 2 / (b.n - 1)) as df,
    case
        when is_rate and needs_ranks then greatest(abs(a.ranks) - 0.5, 0) / sqrt(rank_variance * a.n * b.n / total)
    end as rank_z,
    ((a.n - 1) * a.variance + (b.n - 1) * b.variance) / (total - 2) as pooled_variance,
    (1 - 3 / (4 * total - 9)) * (b.mean - a.mean) / sqrt(pooled_variance) as effect,
    sqrt(
        (a.error + b.error) / pooled_variance
        + effect ** 2 * ((a.n - 1) * a.variance ** 2 + (b.n - 1) * b.variance ** 2) / 2 / ((total - 2) * pooled_variance) ** 2
    ) as effect_error
from summaries
join measures using (measure)
join (select *, variance / n as error from cells where "group" = 1) as a using (measure)
join (select *, variance / n as error from cells where "group" = 2) as b using (measure)
where can_be_tested and a.variance + b.variance > 0
