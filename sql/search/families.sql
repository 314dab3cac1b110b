-- Each phrase of several children. Its rule lists its category and theirs, with ) after one that has no tokens.
with children as (
    select
        sentence, parent, node,
        concat(case when is_tag then label else category end, case when span_start = span_end then ')' end) as name
    from written
    where not is_word
),
sorted as (
    select sentence, parent as node, list_sort(list({'node': node, 'name': name})) as sisters
    from children
    group by sentence, parent
    having count(*) > 1
)
select
    sentence, node, [sister.node for sister in sisters] as children,
    category || '(' || list_aggregate([sister.name for sister in sisters], 'string_agg', '(') as rule
from sorted
join written using (sentence, node)
