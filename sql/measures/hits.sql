{structures},
hits as (
    select sentence, node, span_start, span_end, label from structures where structure = {structure}
    union all
    select sentence, position, position, position + 1, tag from phrasal_store.counted_words
    where {structure} = 'W' and corpus = {corpus} and is_word
)
select
    t.corpus, t.file, t.line, t.sentence, h.span_start, h.span_end, h.label,
    list_aggregate(t.tokens[h.span_start + 1:h.span_end], 'string_agg', ' ') as text,
    concat_ws(
        ' ',
        list_aggregate(t.tokens[:h.span_start], 'string_agg', ' '),
        '[[' || text || ']]',
        list_aggregate(t.tokens[h.span_end + 1:], 'string_agg', ' ')
    ) as marked
from hits as h
join phrasal_store.sentences as t on t.sentence = h.sentence
where t.corpus = {corpus} and {left_out} is null
order by t.sentence, h.node
