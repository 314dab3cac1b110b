-- The symbols of some sentences, each with its first node in any other.
select symbol, min(node) filter (sentence not in (select sentence from chosen)) as node
from phrasal_store.nodes
where corpus = $corpus and symbol in (
    select symbol from phrasal_store.nodes where corpus = $corpus and sentence in (select sentence from chosen)
)
group by symbol
order by symbol
