-- The distinct d-type and d-key of a profile's decisions, and whether FFTB wrote any of them, which it does without a
-- version. $fields has the places, from 1, of t-version, d-type and d-key.
SELECT
    try_cast(split_part(content, '@', $fields[2]) AS INTEGER),
    split_part(content, '@', $fields[3]),
    bool_or(split_part(content, '@', $fields[1]) IN ('-1', ''))
FROM _source_lines
WHERE source_id = $source AND part = 'decision'
GROUP BY ALL
ORDER BY ALL;
