-- The join stops at one row too many, and the query then fails. A row of a long tree counts as several, since
-- later steps compare it with more nodes.
select * exclude (characters)
from (from {rows} limit {most} + 1)
join sizes using (sentence)
qualify case
    when sum(greatest(characters, {usual})) over () > {most} * {usual}::bigint then error('too many partial matches')
    else true
end
