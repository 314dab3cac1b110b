-- The productions of some nodes. Each has a word, or one child, or two.
select symbol as lhs, left_symbol as rhs1, right_symbol as rhs2, word::varchar as word, count(*)::double as count
from nodes
group by all
