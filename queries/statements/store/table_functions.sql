-- What can be called after FROM: DuckDB's own functions, of the type 'table', and macros.
SELECT DISTINCT lower(function_name), function_type
FROM duckdb_functions()
WHERE function_type IN ('table', 'table_macro');
