"""The SQL statements, one a file. This marker ships the folder as `phrasal._sql`."""
