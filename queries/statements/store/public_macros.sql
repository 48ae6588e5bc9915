-- Each public macro, with the names of its parameters.
SELECT function_name, any_value(array_to_string(parameters, ', '))
FROM duckdb_functions()
WHERE NOT internal AND NOT starts_with(function_name, '_')
GROUP BY ALL
ORDER BY function_name;
