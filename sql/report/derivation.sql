-- The definition of each node of a derivation, and the count and the probability of its rule or word.
with known as (
    select lhs as category, array_to_string(rhs, ' ') as key, false as is_word, count, probability
    from main.rules
    where grammar = $grammar
    union all
    -- As `canonical` spells it.
    select
        category,
        replace(replace(replace(replace(replace(replace(
            word, '(', '-LRB-'), ')', '-RRB-'), '[', '-LSB-'), ']', '-RSB-'), '{', '-LCB-'), '}', '-RCB-'),
        true, sum(count), sum(probability)
    from main.lexicon
    where grammar = $grammar
    group by 1, 2
)
select depth, nodes.label, category, start, "end", definition, rhs, coalesce(count, 0) as count, probability, posterior
from nodes
left join (select name as category, definition from phrasal_store.categories where grammar = $grammar) using (category)
left join known using (category, key, is_word)
order by position
