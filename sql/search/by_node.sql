-- The sentences and the words are those of a whole group, whichever of its matches the row counts.
select {columns}, sentences, words, count(*) as matches
from matches as m
join (
    select
        *, count(*) over (partition by {keys}) as sentences,
        (sum(length) over (partition by {keys}))::bigint as words
    from groups
    join ({lengths}) using (sentence)
    where left_out is null
) as g on g.sentence = m.sentence{joins}
group by all
order by {order}
