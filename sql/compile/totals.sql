-- What the estimates of each category's rules rest on.
select
    lhs as category,
    sum(count) as count,
    coalesce(sum(count) filter (word is not null), 0) as word_count,
    count(*) filter (word is null) as rule_count
from productions
group by lhs
order by lhs
