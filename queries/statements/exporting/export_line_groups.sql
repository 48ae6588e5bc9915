-- The lines of one table of a profile that have one of $ids in their field $field (from 1), by that number.
SELECT try_cast(split_part(content, '@', $field) AS BIGINT) AS id, line, content
FROM _source_lines
WHERE source_id = $source AND part = $part AND id IN (SELECT unnest($ids::BIGINT[]))
ORDER BY id, line;
