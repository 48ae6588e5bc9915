-- One row for each row of `work` whose restated `decisions` leave any analyses, with their number `n`. Most often one
-- is left, and `is_compared` with the accepted tree. If it has the same hash it is the `old_tree`, and needs no search.
CREATE MACRO _remaining_after(work, decisions) AS TABLE
WITH checked AS MATERIALIZED (FROM query_table(decisions) WHERE ids IS NOT NULL),
left_masks AS MATERIALIZED (FROM _masks(work, 'checked')),
left_edges AS MATERIALIZED (FROM _live_edges(work, 'checked')),
left_nodes AS MATERIALIZED (FROM _inside('left_edges')),
counts AS MATERIALIZED (FROM _count_left('left_masks', 'left_nodes')),
one_left AS MATERIALIZED (
    SELECT w.constraint_set, w.sentence_id, a.analysis_hash
    FROM query_table(work) AS w
    JOIN counts USING (constraint_set)
    JOIN _analyses AS a ON a.sentence_id = w.judged_in AND a.analysis = w.analyses[1]
    WHERE n = 1 AND w.verdict = 'accepted' AND len(w.analyses) = 1
),
same_hash AS (
    SELECT constraint_set, {hash: analysis_hash, analyses: analyses, chains: chains} AS old_tree
    FROM _sole_trees('one_left', 'left_masks', 'left_edges', 'left_nodes')
    SEMI JOIN one_left USING (constraint_set, analysis_hash)
)
SELECT counts.*, old_tree, one_left.constraint_set IS NOT NULL AS is_compared
FROM counts
LEFT JOIN one_left USING (constraint_set)
LEFT JOIN same_hash USING (constraint_set);
