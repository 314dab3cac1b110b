-- Each sentence's productions between the categories of a partition.
select
    sentence, parent.category as lhs, first.category as rhs1, second.category as rhs2, word,
    count(*)::double as count
from phrasal_store.nodes
join partition as parent on parent.symbol = nodes.symbol
left join partition as first on first.symbol = left_symbol
left join partition as second on second.symbol = right_symbol
where corpus = $corpus
group by all
order by all
