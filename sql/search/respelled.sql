select distinct label, plain from {table} where label <> plain order by label, plain
