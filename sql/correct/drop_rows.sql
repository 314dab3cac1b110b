delete from phrasal_store.{table} where {owned} and {column} in (select number from gone)
