-- The discriminants that are open in the most sentences before any decision: where the ambiguity comes from.
--
-- $version = NULL: Only this version.
-- $kind = NULL: Only this kind of discriminant, such as rule.
-- $limit = 50: The most rows to give.
SELECT
    s.version, d.kind, d.pattern, count(DISTINCT sentence_id) AS n_sentences,
    min(s.corpus || '/' || s.key) AS example
FROM discriminants AS d
JOIN sentences AS s USING (sentence_id)
WHERE s.version = coalesce($version, s.version) AND d.kind = coalesce($kind, d.kind)
GROUP BY s.version, d.kind, d.pattern
ORDER BY n_sentences DESC, s.version, d.kind, d.pattern
LIMIT $limit;
