-- Smoothing as plain rules. Each category of `averages` gives $weight of its count to a rule that leads to
-- the `average` of its label, which rewrites as all of those categories do together.
select lhs, rhs1, rhs2, word, count * if(average is null, 1, 1 - $weight) as count
from productions
left join averages on category = lhs
union all
select lhs, average, null, null, $weight * sum(count)
from productions
join averages on category = lhs
group by lhs, average
union all
select average, rhs1, rhs2, word, $weight * sum(count)
from productions
join averages on category = lhs
group by average, rhs1, rhs2, word
