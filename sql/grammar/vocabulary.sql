-- The members of a forest have the same words, so their counts are simply pooled.
select word, sum(count) as count
from phrasal_store.counts
join phrasal_store.grammars using (grammar)
where $grammar in (grammar, forest) and word is not null
group by word
order by count, word
