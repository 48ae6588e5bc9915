-- The columns of the views in $names. Asking each view would have DuckDB bind it once more.
SELECT table_name, column_name
FROM duckdb_columns()
WHERE database_name = current_database() AND schema_name = 'main' AND table_name IN $names;
