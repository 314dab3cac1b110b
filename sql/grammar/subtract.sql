-- A grammar's counts as if it had not seen some sentences, whose counts are in `left_out`. A trace of them
-- stays, so that the grammar keeps all its categories, rules and words.
select lhs, rhs1, rhs2, word, sum(count) as count
from (
    select * from productions
    union all by name
    select * replace (-0.999999 * count as count) from left_out
)
group by all
