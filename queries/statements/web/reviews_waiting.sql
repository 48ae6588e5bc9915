-- One row for each version and annotator with replayed work that waits for a verdict, or with verdicts returned.
SELECT version, annotator, count(*) AS n
FROM (
    SELECT sentence_id, annotator FROM _states WHERE review IS NOT NULL
    UNION
    SELECT sentence_id, annotator FROM _returns
)
JOIN _sentences USING (sentence_id)
GROUP BY ALL
ORDER BY ALL;
