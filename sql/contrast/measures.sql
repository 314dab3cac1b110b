-- Those that were asked for by name, or else the items that enough units have.
select measure, position, position > {indices} as is_rate
from (select unnest(names) as measure, generate_subscripts(names, 1) as position from (select {names} as names))
union all
select measure, null, true from observations where len({names}) = 0 group by measure having count(*) >= {least}
