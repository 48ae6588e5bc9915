"""TSQL, the query language of [incr tsdb()]: `syntax` reads a query, `planning` joins its tables, `compiling` writes
the SQL, and `running` asks a store."""
