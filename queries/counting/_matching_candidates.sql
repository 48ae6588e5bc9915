-- One row for each constraint, with the candidates that it is about. `constraints` has (constraint_set, sentence_id,
-- kind, pattern, token_start, token_end, target, value). A constraint set is one set of constraints on one sentence,
-- such as an annotator's decisions. `known` holds the sentences' candidates.
--
-- A semantic constraint on a sentence without MRSs cannot be checked, and has no row.
CREATE MACRO _matching_candidates(constraints, known) AS TABLE
WITH checkable AS (
    SELECT DISTINCT d.constraint_set, d.sentence_id, d.kind, d.pattern, d.token_start, d.token_end, d.target, d.value
    FROM query_table(constraints) AS d
    JOIN _sentences AS s USING (sentence_id)
    WHERE d.kind <> 'semantic' OR s.has_semantics
)
SELECT
    d.*,
    coalesce(list(c.id) FILTER (c.id IS NOT NULL), []) AS ids,
    bit_or(c.context) AS context
FROM checkable AS d
LEFT JOIN query_table(known) AS c
    ON c.sentence_id = d.sentence_id
    AND c.kind = d.kind
    -- A semantic constraint may have no span, and then holds anywhere. This form keeps the join a hash join.
    AND if(c.kind = 'semantic', 0, c.token_start) = if(d.kind = 'semantic', 0, d.token_start)
    AND if(c.kind = 'semantic', 0, c.token_end) = if(d.kind = 'semantic', 0, d.token_end)
    AND (d.token_start IS NULL OR c.token_start = d.token_start AND c.token_end = d.token_end)
    AND (d.target IS NULL OR c.target = d.target)
    AND _is_named(c, d)
GROUP BY ALL;
