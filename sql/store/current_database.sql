select database_name, readonly from duckdb_databases() where database_name = current_database()
