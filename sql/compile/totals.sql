select
    lhs as category,
    sum(count) as count,
    coalesce(sum(count) filter (word is not null), 0) as word_count
from productions
group by lhs
order by lhs
