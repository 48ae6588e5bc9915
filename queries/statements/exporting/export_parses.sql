-- The parse-id and the i-id of each row of a profile's table `parse`, which has them in the fields $parse and $item.
SELECT
    try_cast(split_part(content, '@', $parse) AS BIGINT) AS parse_id,
    try_cast(split_part(content, '@', $item) AS BIGINT)
FROM _source_lines
WHERE source_id = $source AND part = 'parse' AND parse_id IS NOT NULL
ORDER BY line;
