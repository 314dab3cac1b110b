-- The width of the highest node that each token heads, which is the lowest over it that is no heir.
select sentence, position, min(width) as reach
from (
    select n.sentence, unnest(range(n.span_start, n.span_end)) as position, n.span_end - n.span_start as width
    from phrasal_store.nodes as n
    join phrasal_store.own_features as s on s.corpus = n.corpus and s.symbol = n.symbol
    where n.corpus = {corpus} and s.kind <> 'intermediate' and (n.parent_node is null or s.inside_position <> 'heir')
        and n.sentence in (select sentence from named_nodes where span_end > span_start + 1)
)
group by sentence, position
