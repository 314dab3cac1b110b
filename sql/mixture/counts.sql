-- One component's productions, with the words as they are.
select lhs, rhs1, rhs2, word, sum(count * probability) as count
from productions
join assignments using (sentence)
where component = $component
group by all
