-- How many lines of one table of a profile have each number in their field $field (from 1).
SELECT try_cast(split_part(content, '@', $field) AS BIGINT) AS id, count(*)
FROM _source_lines
WHERE source_id = $source AND part = $part
GROUP BY id;
