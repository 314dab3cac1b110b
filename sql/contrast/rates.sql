-- A unit that lacks an item has no row. The example is any, since the first would often be from a title.
select
    measure, unit, count(*) * {scale} / base as value, count(*) as count,
    arg_min([sentence, span_start, span_end]::integer[], hash(sentence, span_start, span_end)) as example
from {found} as found
join members using (corpus, sentence)
join units using (corpus, name)
where measure is not null
group by measure, unit, base
