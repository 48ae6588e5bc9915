-- One row for each of `targets` (constraint_set, sentence_id, analyses) and each of its stored analyses, with the `ids`
-- of the `known` candidates that the analysis has.
CREATE MACRO _truths(targets, known) AS TABLE
WITH aimed AS MATERIALIZED (SELECT constraint_set, sentence_id, unnest(analyses) AS analysis FROM query_table(targets)),
in_forests AS (FROM aimed SEMI JOIN (FROM _sentences WHERE packing = 'forest') USING (sentence_id)),
held AS (
    SELECT a.constraint_set, a.analysis, c.id
    FROM aimed AS a
    JOIN query_table(known) AS c USING (sentence_id)
    WHERE CASE WHEN a.analysis <= bit_length(c.context) THEN get_bit(c.context, a.analysis::INTEGER - 1) = 1 END
    UNION ALL
    SELECT a.constraint_set, a.analysis, c.id
    FROM _tree_properties('in_forests') AS p
    JOIN aimed AS a ON a.sentence_id = p.sentence_id AND a.analysis = p.holder
    JOIN query_table(known) AS c
        ON c.sentence_id = p.sentence_id AND c.kind = p.kind AND c.pattern = p.pattern
        AND c.token_start = p.token_start AND c.token_end = p.token_end
)
SELECT constraint_set, analysis, list(id) AS ids FROM held GROUP BY ALL;
