select word, sum(count) as count
from productions
where word is not null
group by word
order by word
