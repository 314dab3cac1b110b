{structures},
groups as (
{groups}
),
counts as (
    select sentence, {counts}
    from structures
    where sentence in (select sentence from groups where left_out is null)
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
)
select
    {columns},
    coalesce(sum(W), 0)::bigint as W, {sums},
    {ratios},
    sum(depths) / sum(W) as depth, sum(yngves) / sum(W) as yngve, sum(fraziers) / sum(W) as frazier,
    count(*) filter (left_out = 'fallback') as fallbacks
from groups
left join counts using (sentence)
left join words using (sentence)
group by all
order by {order}
