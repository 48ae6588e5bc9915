-- The lines of the tables $parts of a profile, each with the place of its table in that list, from 0.
-- Lines of different tables are compressed together, so one pass for all is quicker than one for each.
SELECT list_position($parts::VARCHAR[], part) - 1 AS place, content
FROM _source_lines
WHERE source_id = $source AND part IN $parts::VARCHAR[]
ORDER BY place, line;
