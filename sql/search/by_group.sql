select
    {columns}, count(*) filter (left_out is null) as sentences,
    coalesce(sum(len(tokens)) filter (left_out is null), 0)::bigint as words,
    coalesce(sum(found) filter (left_out is null), 0)::bigint as matches
from trees
join groups using (sentence)
left join (select sentence, count(*) as found from matches group by sentence) using (sentence)
group by all
order by {order}
