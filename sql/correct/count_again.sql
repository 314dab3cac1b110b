insert into phrasal_store.productions (corpus, lhs, rhs1, rhs2, word, count)
select $corpus, symbol, left_symbol, right_symbol, word, count(*)
from phrasal_store.nodes
where corpus = $corpus and symbol in (select symbol from symbols)
group by symbol, left_symbol, right_symbol, word
