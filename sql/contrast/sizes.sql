select value::varchar, count(*) from usable group by value order by value
