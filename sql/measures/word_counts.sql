select
    {columns}, coalesce(sum(counted) filter (left_out is null), 0)::bigint as W,
    count(*) filter (left_out = 'fallback') as fallbacks
from ({groups})
left join (
    select sentence, count(*) as counted from phrasal_store.counted_words where corpus = {corpus} and is_word group by sentence
) using (sentence)
group by all
order by {order}
