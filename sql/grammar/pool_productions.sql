-- A file may give the same rule twice.
select lhs, rhs1, rhs2, word, sum(count) as count
from productions
group by all
