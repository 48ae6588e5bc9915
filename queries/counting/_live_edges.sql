-- One row for each constraint set on a forest, and each edge that its constraints do not strike out.
-- `constraint_sets` has (constraint_set, sentence_id); `matched` comes from _matching_candidates.
CREATE MACRO _live_edges(constraint_sets, matched) AS TABLE
SELECT c.constraint_set, e.*
FROM _edges AS e
JOIN _live_chains(constraint_sets, matched) AS c USING (sentence_id, chain);
