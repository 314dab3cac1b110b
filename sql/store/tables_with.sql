select table_name
from duckdb_columns()
semi join duckdb_tables() using (database_name, schema_name, table_name)
where database_name = current_database() and schema_name = 'phrasal_store' and column_name = $column
