-- The lines of one table of a profile.
SELECT content FROM _source_lines WHERE source_id = $source AND part = $part ORDER BY line;
