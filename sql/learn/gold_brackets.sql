-- Whether each proposed bracket is in its sentence's tree.
with gold as (
    select distinct sentence, span_start as start, span_end as "end", label, true as is_gold
    from phrasal_store.nodes
    join phrasal_store.own_features using (corpus, symbol)
    where corpus = $corpus and kind = 'phrase'
)
select coalesce(is_gold, false) as is_gold
from proposed
left join gold using (sentence, start, "end", label)
order by position
