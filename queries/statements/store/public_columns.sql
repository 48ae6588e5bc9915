-- Each column of each public view, and of the user's own tables and views. Stale views have temporary doubles.
SELECT table_name, column_name
FROM duckdb_columns()
WHERE NOT internal AND NOT starts_with(table_name, '_')
GROUP BY ALL
ORDER BY table_name, min(column_index);
