-- How often each dependency relation, MRS role or grammatical function is used in the best analyses.
--
-- $version = NULL: Only this version.
-- $limit = 50: The most rows to give.
SELECT s.version, d.relation, count(*) AS n_uses, count(DISTINCT sentence_id) AS n_sentences
FROM dependencies AS d
JOIN best USING (sentence_id, analysis)
JOIN sentences AS s USING (sentence_id)
WHERE s.version = coalesce($version, s.version) AND d.dependent IS NOT NULL
GROUP BY s.version, d.relation
ORDER BY n_uses DESC, s.version, d.relation
LIMIT $limit;
