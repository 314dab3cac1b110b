select options, weights from read_parquet($path, hive_partitioning = false)
