-- The commonest chunk tag of each part of speech. A chunk is a noun phrase that holds no shorter one.
with nodes as materialized (
    select sentence, span_start, span_end, label, kind
    from phrasal_store.nodes
    join phrasal_store.own_features using (corpus, symbol)
    where corpus = $corpus and kind <> 'intermediate'
), phrases as (
    select distinct sentence, span_start, span_end
    from nodes
    where kind = 'phrase' and list_contains($noun_phrases, label)
), chunks as (
    select sentence, span_start as first, unnest(range(span_start, span_end)) as position
    from (
        select * from phrases
        qualify coalesce(lead(span_start) over (partition by sentence order by span_start, span_end desc) >= span_end, true)
    )
), counted as (
    select label, case when position = first then 'B' when position > first then 'I' else 'O' end as mark, count(*) as count
    from nodes
    left join chunks on chunks.sentence = nodes.sentence and position = span_start
    where kind = 'tag'
    group by all
)
select label, first(mark order by count desc, mark)
from counted
group by label
