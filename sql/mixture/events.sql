-- What EM counts: productions by number. Those of a category that are rare count as one event, since an
-- event of its own would tie a sentence to the component that it began in.
create table events as
with frequent as (
    select lhs, rhs1, rhs2, word, row_number() over (order by lhs, rhs1, rhs2, word) as number
    from productions
    join sentences using (sentence)
    where not held_out
    group by lhs, rhs1, rhs2, word
    having sum(count) > $rare_count
)
select
    sentence, own.lhs, own.rhs1, own.rhs2, own.word, count,
    dense_rank() over (order by own.lhs, number)::integer as event
from productions as own
left join frequent on frequent.lhs = own.lhs
    and frequent.rhs1 is not distinct from own.rhs1
    and frequent.rhs2 is not distinct from own.rhs2
    and frequent.word is not distinct from own.word
