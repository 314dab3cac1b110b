select name, value from duckdb_settings() where list_contains(string_split($names, ' '), name)
