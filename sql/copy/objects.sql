-- All that a database holds but its rows, for comparing a copy with it.
-- DuckDB prints some lists, such as that of `* replace (…)`, in no fixed order, so a definition's characters are sorted.
select kind, schema_name, name, comment, array_to_string(list_sort(string_split(sql, '')), '')
from (
    select database_name, 'table' as kind, schema_name, table_name as name, comment, sql from duckdb_tables()
    union all
    select database_name, 'view', schema_name, view_name, comment, sql from duckdb_views() where not internal
    union all
    select database_name, 'macro', schema_name, function_name, comment, macro_definition from duckdb_functions()
    union all
    select database_name, 'index', schema_name, index_name, null, null from duckdb_indexes()
    union all
    select database_name, 'sequence', schema_name, sequence_name, comment, null from duckdb_sequences()
    union all
    select database_name, 'type', schema_name, type_name, comment, null from duckdb_types() where not internal
    union all
    select database_name, 'trigger', schema_name, trigger_name, comment, null from duckdb_triggers()
)
where database_name = $database
