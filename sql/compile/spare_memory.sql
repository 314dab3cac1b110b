-- DuckDB would keep what each step has freed, for a later one.
set allocator_flush_threshold = '4MB';
set allocator_bulk_deallocation_flush_threshold = '4MB'
