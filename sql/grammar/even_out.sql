-- Gives the categories of each group the same count, so that pooling them averages their probabilities.
with totals as (
    select lhs, sum(count) as total, avg(total) over (partition by category) as mean
    from productions
    join partition on symbol = lhs
    group by lhs, category
)
select lhs, rhs1, rhs2, word, count * (mean / total) as count
from productions
join totals using (lhs)
