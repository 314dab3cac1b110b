-- Of a node's tokens, its head is the one that reaches furthest. An empty element has none.
select n.sentence, n.node, n.label, {text} as text, t.tokens[h.head + 1] as word, {lemma} as lemma
from named_nodes as n
join trees as t on t.sentence = n.sentence
left join (
    select sentence, node, max([coalesce(reach, 1), position])[2] as head
    from (select sentence, node, unnest(range(span_start, span_end)) as position from named_nodes)
    left join reaches using (sentence, position)
    group by sentence, node
) as h on h.sentence = n.sentence and h.node = n.node{joins}
