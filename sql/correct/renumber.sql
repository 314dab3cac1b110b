update phrasal_store.{table} set {column} = moved.becomes from moved where {owned} and {column} = moved.was
