-- The productions of a range of a corpus's symbols. Counting all at once would need them all in memory.
insert into phrasal_store.productions (corpus, lhs, rhs1, rhs2, word, count)
select $corpus, symbol, left_symbol, right_symbol, word, count(*)
from phrasal_store.nodes
where corpus = $corpus and symbol >= $first and symbol < $end
group by symbol, left_symbol, right_symbol, word
