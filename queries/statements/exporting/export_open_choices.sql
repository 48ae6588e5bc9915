-- One row for each packed sentence of $version that has no verdict but has had work, by $annotator or anyone: the
-- analyses that the decisions leave. Where several people have decisions, those that any of them has left.
WITH packed AS (SELECT sentence_id FROM _sentences WHERE version = $version AND packing = 'choices'),
open_sets AS MATERIALIZED (
    SELECT entry_id AS constraint_set, sentence_id, annotator
    FROM _states
    SEMI JOIN packed USING (sentence_id)
    WHERE verdict IS NULL AND annotator = coalesce($annotator, annotator)
),
open_decisions AS MATERIALIZED (FROM _active_decisions JOIN open_sets USING (sentence_id, annotator)),
remaining AS (
    SELECT sentence_id, _set_bits(bit_or(mask)) AS analyses
    FROM _count_remaining('open_sets', 'open_decisions')
    GROUP BY sentence_id
)
SELECT sentence_id, coalesce(analyses, [])
FROM packed
LEFT JOIN remaining USING (sentence_id)
WHERE analyses IS NOT NULL OR $annotator IS NULL AND sentence_id IN (SELECT sentence_id FROM _work_summary);
