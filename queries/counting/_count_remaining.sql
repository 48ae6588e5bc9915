-- One row for each of `constraint_sets` (constraint_set, sentence_id), with the number of analyses that its
-- `constraints` leave. `mask` says which they are, except in a forest.
CREATE MACRO _count_remaining(constraint_sets, constraints) AS TABLE
WITH set_candidates AS (FROM _candidates_of(constraints)),
set_matched AS MATERIALIZED (FROM _matching_candidates(constraints, 'set_candidates')),
set_masks AS MATERIALIZED (FROM _masks(constraint_sets, 'set_matched')),
set_edges AS MATERIALIZED (FROM _live_edges(constraint_sets, 'set_matched')),
set_nodes AS (FROM _inside('set_edges'))
SELECT j.constraint_set, j.sentence_id, CASE WHEN s.n_analyses IS NOT NULL THEN coalesce(c.n, 0) END AS n_remaining,
    m.mask
FROM query_table(constraint_sets) AS j
JOIN _sentences AS s USING (sentence_id)
LEFT JOIN set_masks AS m USING (constraint_set)
LEFT JOIN _count_left('set_masks', 'set_nodes') AS c USING (constraint_set);
