-- One row for each constraint set on a list or on packed choices, with a bit set for each analysis that its constraints
-- leave. `constraint_sets` has (constraint_set, sentence_id); `matched` comes from _matching_candidates.
CREATE MACRO _masks(constraint_sets, matched) AS TABLE
WITH unpacked AS (
    SELECT j.constraint_set, j.sentence_id, bitstring('0', s.n_analyses::INTEGER) AS nothing
    FROM query_table(constraint_sets) AS j
    JOIN _sentences AS s USING (sentence_id)
    WHERE s.packing <> 'forest' AND s.n_analyses > 0
)
SELECT
    j.constraint_set,
    j.sentence_id,
    bit_and(CASE WHEN h.value THEN coalesce(h.context, j.nothing) ELSE ~coalesce(h.context, j.nothing) END) AS mask
FROM unpacked AS j
LEFT JOIN query_table(matched) AS h USING (constraint_set)
GROUP BY ALL;
