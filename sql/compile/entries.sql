-- How often each category is seen with each word, and with each class of words.
select key::integer as key, own_slot::integer as category, sum(productions.count * weight)::float as count
from productions
join word_keys using (word)
join slots on slots.category = lhs
group by all
order by all
