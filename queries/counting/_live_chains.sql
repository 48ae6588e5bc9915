-- One row for each constraint set on a forest, and each chain that its constraints do not strike out, with the chain's
-- `candidates`. _no_chain() is among them. `constraint_sets` has (constraint_set, sentence_id); `matched` comes from
-- _matching_candidates.
CREATE MACRO _live_chains(constraint_sets, matched) AS TABLE
WITH satisfiable AS MATERIALIZED (
    SELECT constraint_set, sentence_id
    FROM query_table(constraint_sets)
    ANTI JOIN (SELECT constraint_set FROM query_table(matched) WHERE value AND len(ids) = 0) USING (constraint_set)
)
SELECT j.constraint_set, j.sentence_id, c.chain, c.candidates
FROM _chains AS c
JOIN satisfiable AS j USING (sentence_id)
-- A yes says that its span is a constituent. Nothing may cross it, or cover it without a daughter that does.
ANTI JOIN (FROM query_table(matched) WHERE value) AS y
    ON y.constraint_set = j.constraint_set AND CASE
        WHEN c.token_end <= y.token_start OR c.token_start >= y.token_end THEN false
        WHEN c.token_start >= y.token_start AND c.token_end <= y.token_end THEN false
        WHEN c.token_start > y.token_start OR c.token_end < y.token_end THEN true
        ELSE coalesce(c.splits[1] > y.token_start AND c.splits[1] < y.token_end, true)
    END
-- Over its own span, a yes strikes the chains that lack the property, and a no those that have it.
ANTI JOIN query_table(matched) AS h
    ON h.constraint_set = j.constraint_set AND h.token_start = c.token_start AND h.token_end = c.token_end
    AND list_has_any(c.candidates, h.ids) <> h.value
UNION ALL
SELECT constraint_set, sentence_id, _no_chain(), [] FROM satisfiable;
