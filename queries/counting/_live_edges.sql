-- One row for each job on a forest, and each edge that its constraints do not strike out.
-- `jobs` has (job, sentence_id); `hits` comes from _hits.
CREATE MACRO _live_edges(jobs, hits) AS TABLE
WITH hopeful AS (
    SELECT job, sentence_id
    FROM query_table(jobs)
    ANTI JOIN (SELECT job FROM query_table(hits) WHERE value AND len(ids) = 0) USING (job)
),
-- Over its own span, a yes strikes the chains that lack the property, and a no those that have it.
contradicting AS (
    SELECT h.job, c.chain
    FROM _chains AS c
    JOIN query_table(hits) AS h USING (sentence_id, token_start, token_end)
    WHERE list_has_any(c.candidates, h.ids) <> h.value
),
-- A yes also says that its span is a constituent. Nothing may cross it, or cover it without a daughter that does.
spans AS (SELECT DISTINCT job, sentence_id, token_start, token_end FROM query_table(hits) WHERE value),
breaking AS (
    SELECT y.job, c.chain
    FROM _chains AS c
    JOIN spans AS y USING (sentence_id)
    WHERE CASE
        WHEN c.token_end <= y.token_start OR c.token_start >= y.token_end THEN false
        WHEN c.token_start >= y.token_start AND c.token_end <= y.token_end THEN false
        WHEN c.token_start > y.token_start OR c.token_end < y.token_end THEN true
        ELSE coalesce(c.splits[1] > y.token_start AND c.splits[1] < y.token_end, true)
    END
)
SELECT j.job, e.*
FROM _edges AS e
JOIN hopeful AS j USING (sentence_id)
ANTI JOIN (FROM contradicting UNION ALL FROM breaking) USING (job, chain);
