-- The analyses of the sentences $ids that can be named by number: those stored, and all packed choices.
WITH wanted AS (SELECT unnest($ids::BIGINT[]) AS sentence_id)
SELECT sentence_id, analysis_hash, list(analysis ORDER BY analysis)
FROM (
    FROM _listed_hashes('wanted')
    UNION
    SELECT sentence_id, analysis, analysis_hash FROM _analyses SEMI JOIN wanted USING (sentence_id)
)
GROUP BY ALL;
