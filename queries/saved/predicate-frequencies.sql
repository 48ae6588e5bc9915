-- How often each predicate of an MRS or f-structure is used in the best analyses.
--
-- $version = NULL: Only this version.
-- $limit = 50: The most rows to give.
SELECT s.version, p.label AS predicate, count(*) AS n_uses, count(DISTINCT sentence_id) AS n_sentences
FROM predicates AS p
JOIN best USING (sentence_id, analysis)
JOIN sentences AS s USING (sentence_id)
WHERE s.version = coalesce($version, s.version)
GROUP BY s.version, p.label
ORDER BY n_uses DESC, s.version, p.label
LIMIT $limit;
