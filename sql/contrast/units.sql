-- A correlation has one group. A unit that is in several groups would make them depend on each other.
select
    row_number() over (order by corpus, name) as unit, corpus, name, texts, sentences, words, base, speakers, number,
    case when {is_correlation} then 1 else list_position({groups}, value::varchar) end as "group"
from candidates
where name is not null and words > 0 and base > 0 and not has_gaps
    and ({is_correlation} or "values" = 1 and list_contains({groups}, value::varchar))
