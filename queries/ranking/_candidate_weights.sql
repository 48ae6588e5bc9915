-- One row for each discriminant of the sentences in `wanted` (sentence_id) that their model has a weight for.
CREATE MACRO _candidate_weights(wanted) AS TABLE
SELECT sentence_id, c.id, w.weight
FROM _sentences AS s
SEMI JOIN query_table(wanted) USING (sentence_id)
JOIN _model_of AS m USING (version, formalism)
JOIN _candidates AS c USING (sentence_id)
JOIN _weights AS w USING (model, formalism, kind, pattern)
WHERE c.asked;
