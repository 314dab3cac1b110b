-- The words of a range of sentences, with the arcs that their trees have. The root's head is -1.
with nodes as (
    select sentence, n.node, parent_node, span_start, label, kind
    from pooled.nodes as n
    join pooled.own_features using (symbol)
    where sentence >= $first and sentence < $end
),
words as (
    select tag.sentence, tag.span_start as position, tag.label as tag, phrase.node, phrase.parent_node, phrase.label
    from nodes as tag
    join nodes as phrase on phrase.node = tag.parent_node
    where tag.kind = 'tag'
)
select words.sentence, words.position as start, words.tag, coalesce(heads.position, -1) as head, words.label as relation
from words
left join words as heads on heads.node = words.parent_node
