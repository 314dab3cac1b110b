-- The arcs of a range of sentences, as their trees have them. The root's head is -1.
with nodes as (
    select sentence, n.node, parent_node, span_start, label, kind
    from pooled.nodes as n
    join pooled.own_features using (symbol)
    where sentence >= $first and sentence < $end
),
words as (
    select tag.sentence, tag.span_start as position, phrase.node, phrase.parent_node, phrase.label
    from nodes as tag
    join nodes as phrase on phrase.node = tag.parent_node
    where tag.kind = 'tag'
)
select words.sentence, words.position as start, coalesce(heads.position, -1) as "end", words.label
from words
left join words as heads on heads.node = words.parent_node
