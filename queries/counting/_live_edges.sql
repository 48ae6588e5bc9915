-- One row for each constraint set on a forest, and each edge that its constraints do not strike out.
-- `constraint_sets` has (constraint_set, sentence_id); `matched` comes from _matching_candidates.
CREATE MACRO _live_edges(constraint_sets, matched) AS TABLE
WITH satisfiable AS (
    SELECT constraint_set, sentence_id
    FROM query_table(constraint_sets)
    ANTI JOIN (SELECT constraint_set FROM query_table(matched) WHERE value AND len(ids) = 0) USING (constraint_set)
),
-- Over its own span, a yes strikes the chains that lack the property, and a no those that have it.
contradicting AS (
    SELECT h.constraint_set, c.chain
    FROM _chains AS c
    JOIN query_table(matched) AS h USING (sentence_id, token_start, token_end)
    WHERE list_has_any(c.candidates, h.ids) <> h.value
),
-- A yes also says that its span is a constituent. Nothing may cross it, or cover it without a daughter that does.
spans AS (SELECT DISTINCT constraint_set, sentence_id, token_start, token_end FROM query_table(matched) WHERE value),
breaking AS (
    SELECT y.constraint_set, c.chain
    FROM _chains AS c
    JOIN spans AS y USING (sentence_id)
    WHERE CASE
        WHEN c.token_end <= y.token_start OR c.token_start >= y.token_end THEN false
        WHEN c.token_start >= y.token_start AND c.token_end <= y.token_end THEN false
        WHEN c.token_start > y.token_start OR c.token_end < y.token_end THEN true
        ELSE coalesce(c.splits[1] > y.token_start AND c.splits[1] < y.token_end, true)
    END
)
SELECT j.constraint_set, e.*
FROM _edges AS e
JOIN satisfiable AS j USING (sentence_id)
ANTI JOIN (FROM contradicting UNION ALL FROM breaking) USING (constraint_set, chain);
