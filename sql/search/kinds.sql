select label, category
from (select code, count(*) as nodes from {nodes} where not is_word group by code)
join {spellings} using (code)
group by label, category
order by sum(nodes) desc, label
