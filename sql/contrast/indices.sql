select measure, unit, value, null::bigint as count, null::integer[] as example
from (
    select unit, unnest({names}) as measure, unnest([{columns}]::double[]) as value
    from {found} as t(name, corpus)
    join units on units.corpus = t.corpus and units.name = t.name::varchar
)
where value is not null
