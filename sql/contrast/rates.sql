-- For each 1,000 words. A unit that lacks an item has no row.
select measure, unit, count(*) * 1000 / words as value, min([sentence, span_start, span_end]::integer[]) as example
from {found} as found
join members using (corpus, sentence)
join units using (corpus, name)
where measure is not null
group by measure, unit, words
