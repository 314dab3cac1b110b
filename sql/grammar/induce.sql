-- The grammar that a partition induces. It has the shape of `productions`, so merging a grammar's
-- categories is this statement again.
select parent.category as lhs, first.category as rhs1, second.category as rhs2, word, sum(count) as count
from productions
join partition as parent on parent.symbol = lhs
left join partition as first on first.symbol = rhs1
left join partition as second on second.symbol = rhs2
group by all
