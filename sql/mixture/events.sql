-- What EM counts: productions by number, with the rare words as one word. A word of its own would tie
-- a sentence to the component that it began in.
create table events as
with frequent as (
    select word
    from productions
    join sentences using (sentence)
    where not held_out
    group by word
    having sum(count) > $rare_count
)
select sentence, lhs, dense_rank() over (order by lhs, rhs1, rhs2, frequent.word)::integer as event, count
from productions
left join frequent using (word)
