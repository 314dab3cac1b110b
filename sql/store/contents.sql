-- Whether this database has our tables, and which tables and views it has besides.
select schema_name, name
from (
    select database_name, schema_name, table_name as name from duckdb_tables()
    union all
    select database_name, schema_name, view_name from duckdb_views() where not internal
)
where database_name = current_database()
