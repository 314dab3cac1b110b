delete from phrasal_store.{table} where {column} = $name
