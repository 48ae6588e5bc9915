-- One row for each sentence of version `batch`, with the `analyses` that stand for it and their `standing`:
-- accepted, rejected, disputed (the verdicts differ) or open. Only the verdicts of `person` count, unless that is null;
-- then an open sentence has its first analysis.
CREATE MACRO _chosen(batch, person) AS TABLE
WITH judged AS (
    SELECT w.sentence_id, w.verdict, w.analyses, list_sort(list_distinct(list(a.analysis_hash))) AS hashes
    FROM _states AS w
    LEFT JOIN _analyses AS a ON a.sentence_id = w.sentence_id AND list_contains(w.analyses, a.analysis)
    WHERE w.verdict IS NOT NULL AND w.annotator = coalesce(person, w.annotator)
    GROUP BY w.sentence_id, w.annotator, w.verdict, w.analyses
),
agreed AS (
    SELECT
        sentence_id,
        if(count(DISTINCT (verdict, hashes)) > 1, 'disputed', min(verdict)) AS standing,
        min(analyses) AS analyses
    FROM judged
    GROUP BY sentence_id
),
firsts AS (SELECT sentence_id, [min(analysis)] AS analyses FROM _analyses WHERE person IS NULL GROUP BY sentence_id)
SELECT
    s.sentence_id,
    coalesce(g.standing, 'open') AS standing,
    CASE WHEN g.standing = 'accepted' THEN g.analyses WHEN g.standing IS NULL THEN f.analyses END AS analyses
FROM _sentences AS s
LEFT JOIN agreed AS g USING (sentence_id)
LEFT JOIN firsts AS f USING (sentence_id)
WHERE s.version = batch;
