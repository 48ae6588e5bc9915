-- For each sentence of $version that is ambiguous, its counterpart in $source and the analyses that stand for that.
WITH the_versions AS (SELECT $version::VARCHAR AS old_version, $source::VARCHAR AS new_version)
SELECT m.old_id, m.new_id, s.text, list(b.analysis) FILTER (b.analysis IS NOT NULL)
FROM _matches('the_versions') AS m
SEMI JOIN (SELECT sentence_id AS old_id FROM _sentences WHERE n_analyses > 1) USING (old_id)
JOIN _sentences AS s ON s.sentence_id = m.new_id
LEFT JOIN best AS b ON b.sentence_id = m.new_id
GROUP BY ALL;
