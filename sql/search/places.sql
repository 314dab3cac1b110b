-- The window has no name, since old versions of DuckDB refuse one that recurs in the query of another corpus.
select
    *,
    row_number() over (partition by sentence, parent order by node) as place,
    count(*) over (partition by sentence, parent order by node rows between current row and unbounded following)
        as place_from_end
from {nodes}
where not is_word
union all
select *, 1, 1 from {nodes} where is_word
