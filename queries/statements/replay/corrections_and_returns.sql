-- The work in version $old that a replay's plan knows nothing of: accepted corrections, and returned verdicts.
WITH own AS (SELECT sentence_id FROM _sentences WHERE version = $old)
SELECT sentence_id, annotator, list(analysis ORDER BY analysis) AS analyses, NULL AS reviewer, NULL AS comment
FROM accepted
WHERE edited
GROUP BY ALL
UNION ALL
SELECT sentence_id, annotator, NULL, reviewer, comment FROM _returns SEMI JOIN own USING (sentence_id);
