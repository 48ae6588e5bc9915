-- How often each rule or phrasal category is used in the best analyses.
--
-- $version = NULL: Only this version.
-- $limit = 50: The most rows to give.
SELECT s.version, n.label AS rule, count(*) AS n_uses, count(DISTINCT sentence_id) AS n_sentences
FROM nodes AS n
JOIN best USING (sentence_id, analysis)
JOIN sentences AS s USING (sentence_id)
WHERE s.version = coalesce($version, s.version) AND n.word IS NULL AND n.antecedent IS NULL
GROUP BY s.version, n.label
ORDER BY n_uses DESC, s.version, rule
LIMIT $limit;
