-- One row for each sentence of version `batch`, with the `analyses` that stand for it and their `standing`: accepted,
-- rejected, disputed, returned, elsewhere (only another copy stores the accepted tree) or open. That goes by `gold`,
-- and an open sentence has its first analysis; unless a `person` is named, for then only their verdicts count.
CREATE MACRO _chosen(batch, person) AS TABLE
WITH judged AS (
    SELECT sentence_id, verdict AS standing, analyses FROM _states WHERE verdict IS NOT NULL AND annotator = person
    UNION ALL
    SELECT
        sentence_id,
        if(count(analysis_hash) > count(analysis), 'elsewhere', coalesce(min(verdict), min(standing))),
        list(analysis ORDER BY analysis) FILTER (analysis IS NOT NULL)
    FROM gold
    WHERE person IS NULL AND version = batch
    GROUP BY sentence_id
),
firsts AS (
    SELECT sentence_id, [min(analysis)] AS analyses
    FROM _analyses
    WHERE person IS NULL AND NOT edited
    GROUP BY sentence_id
)
SELECT
    s.sentence_id,
    coalesce(g.standing, 'open') AS standing,
    CASE WHEN g.standing = 'accepted' THEN g.analyses WHEN g.standing IS NULL THEN f.analyses END AS analyses
FROM _sentences AS s
LEFT JOIN judged AS g USING (sentence_id)
LEFT JOIN firsts AS f USING (sentence_id)
WHERE s.version = batch;
