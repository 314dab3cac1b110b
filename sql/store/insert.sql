insert into phrasal_store.{table} by name select * from added
