-- What is null stays as the source has it.
insert into phrasal_store.grammars by name
select * replace (
    $name as grammar,
    $forest::varchar as forest,
    coalesce($method, method) as method,
    coalesce($options, options) as options,
    (select max(position) + 1 from phrasal_store.grammars) as position
)
from phrasal_store.grammars
where grammar = $source
