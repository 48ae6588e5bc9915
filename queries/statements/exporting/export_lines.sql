-- The lines of one table of a profile, each with the number in its field $field (from 1).
SELECT try_cast(split_part(content, '@', $field) AS BIGINT) AS id, line, content
FROM _source_lines
WHERE source_id = $source AND part = $part
ORDER BY line;
