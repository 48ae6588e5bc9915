-- The lexical types of the grammar that no best analysis uses, those with the most entries first.
--
-- $version = NULL: Only this version.
-- $limit = 50: The most rows to give.
WITH used AS (
    SELECT DISTINCT s.version, n.type
    FROM nodes AS n
    JOIN best USING (sentence_id, analysis)
    JOIN sentences AS s USING (sentence_id)
    WHERE s.version = coalesce($version, s.version)
)
SELECT l.version, l.type, count(*) AS n_entries, min(l.entry) AS example
FROM lexicon AS l
LEFT JOIN used AS u ON u.version = l.version AND u.type = l.type
WHERE l.version = coalesce($version, l.version) AND u.type IS NULL
GROUP BY l.version, l.type
ORDER BY n_entries DESC, l.version, l.type
LIMIT $limit;
