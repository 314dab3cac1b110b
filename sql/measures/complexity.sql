{structures},
groups as (
{groups}
),
counts as (
    select sentence, {counts}
    from structures
    where {is_penn} and sentence in (select sentence from groups where left_out is null)
    group by sentence
),
-- The measures of depth are averaged over words, and so not over punctuation.
words as (
    select w.sentence, count(*) as W, sum(depth) as depths, sum(yngve) as yngves, sum(frazier) as fraziers
    from phrasal_store.counted_words as w
    join phrasal_store.depths as d on d.sentence = w.sentence and d.position = w.position
    where w.corpus = {corpus} and d.corpus = {corpus} and is_word
        and w.sentence in (select sentence from groups where left_out is null)
    group by w.sentence
),
-- Mean dependency distance is that of Liu (2008), Dependency distance as a metric of language comprehension
-- difficulty. Punctuation takes no place and has no arc, and the root has no arc.
places as materialized (
    select sentence, position, row_number() over (partition by sentence order by position) as place
    from phrasal_store.tagged
    where corpus = {corpus} and not list_contains({marks}::varchar[], tag)
        and sentence in (select sentence from groups where left_out is null)
),
arcs as (
    select a.sentence, count(*) as arcs, sum(abs(head.place - dependent.place)) as distances
    from phrasal_store.{arcs} as a
    join places as dependent on dependent.sentence = a.sentence and dependent.position = a.position
    join places as head on head.sentence = a.sentence and head.position = a.head_position
    where a.corpus = {corpus}
    group by a.sentence
)
select
    {columns},
    coalesce(sum(W), 0)::bigint as W, coalesce(sum(S), 0)::bigint as S, {sums},
    {ratios},
    sum(depths) / sum(W) as depth, sum(yngves) / sum(W) as yngve, sum(fraziers) / sum(W) as frazier,
    sum(distances) / sum(arcs) as MDD,
    count(*) filter (left_out = 'fallback') as fallbacks
from (select *, (left_out is null)::integer as S from groups)
left join counts using (sentence)
left join words using (sentence)
left join arcs using (sentence)
group by all
order by {order}
