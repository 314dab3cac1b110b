insert into phrasal_store.{table} by name
select * replace ($name as grammar) from phrasal_store.{table} where grammar = $source
