-- One row for each accepted analysis of the ambiguous sentences among $ids, with the ids of its candidates.
WITH aims AS MATERIALIZED (
    SELECT sentence_id AS constraint_set, sentence_id, list_distinct(flatten(list(w.analyses))) AS analyses
    FROM _states AS w
    JOIN _sentences AS s USING (sentence_id)
    WHERE sentence_id IN (SELECT unnest($ids::BIGINT[])) AND w.verdict = 'accepted' AND s.n_analyses > 1
    GROUP BY sentence_id
),
their_candidates AS MATERIALIZED (FROM _candidates SEMI JOIN aims USING (sentence_id))
SELECT constraint_set, ids
FROM _truths('aims', 'their_candidates')
ORDER BY constraint_set, analysis;
