-- The rows of `gold`, from `parties` as _parties gives them.
CREATE MACRO _gold(parties) AS TABLE
WITH weighed AS (
    SELECT
        *,
        CASE
            WHEN is_ruling THEN 0
            WHEN verdict = 'accepted' AND len(analyses) = 0 THEN 3 -- its file did not say which
            ELSE if(origin = 'blazed', 2, 1)
        END AS rank,
        -- Only one ruling counts: the latest on the sentence itself, or else on a counterpart.
        if(is_ruling, -entry_id - if(held_by = sentence_id, 1::BIGINT << 62, 0), rank) AS precedence
    FROM query_table(parties)
),
counted AS MATERIALIZED (
    FROM weighed
    SEMI JOIN (SELECT sentence_id, min(precedence) AS precedence FROM weighed GROUP BY ALL)
        USING (sentence_id, precedence)
),
tally AS MATERIALIZED (
    SELECT
        sentence_id, count(*) AS n, min(rank) AS rank, count(reviewer) > 0 AS is_returned,
        CASE WHEN min(verdict) = max(verdict) THEN min(verdict) END AS verdict
    FROM counted
    GROUP BY sentence_id
),
kept AS MATERIALIZED (
    SELECT c.sentence_id, c.annotator, c.held_by = c.sentence_id AS is_own, a.analysis, a.analysis_hash, a.edited
    FROM (SELECT sentence_id, annotator, held_by, unnest(analyses) AS analysis FROM counted) AS c
    JOIN _analyses AS a ON a.sentence_id = c.held_by AND a.analysis = c.analysis
),
common AS MATERIALIZED (
    SELECT
        sentence_id, analysis_hash, bool_or(edited) AS edited,
        -- Analyses with one hash may differ in their tags, and then a correction is the better.
        coalesce(min(annotator) FILTER (is_own AND edited), min(annotator) FILTER (is_own)) AS annotator
    FROM kept
    JOIN tally AS t USING (sentence_id)
    WHERE NOT t.is_returned
    GROUP BY sentence_id, analysis_hash, t.n
    HAVING count(DISTINCT kept.annotator) = t.n
),
final AS (
    SELECT sentence_id, analysis_hash, k.analysis, k.edited
    FROM common
    JOIN kept AS k USING (sentence_id, analysis_hash, annotator)
    UNION ALL
    SELECT sentence_id, analysis_hash, min(a.analysis), coalesce(arg_min(a.edited, a.analysis), bool_or(c.edited))
    FROM (FROM common WHERE annotator IS NULL) AS c
    LEFT JOIN _analyses AS a USING (sentence_id, analysis_hash)
    GROUP BY sentence_id, analysis_hash
)
SELECT
    sentence_id,
    CASE
        WHEN t.is_returned THEN 'returned'
        WHEN t.verdict IS NULL THEN 'disputed'
        WHEN t.verdict = 'accepted' AND f.analysis_hash IS NULL AND t.rank IN (1, 2) THEN 'disputed'
        WHEN t.rank = 0 THEN 'ruled'
        ELSE if(t.n > 1, 'agreed', 'single')
    END AS standing,
    CASE WHEN standing NOT IN ('returned', 'disputed') THEN t.verdict END AS verdict,
    f.analysis, f.analysis_hash, f.edited
FROM tally AS t
LEFT JOIN final AS f USING (sentence_id);
