-- One row for each row of `work`, with its `outcome` and the number of analyses that remain. The arguments are the
-- steps of _replay_suggested. A tree `is_picked` if it was accepted by number, and has no new rival.
CREATE MACRO _replay_outcomes(work, decisions, remaining, found, dropped, strict) AS TABLE
WITH after_drop_sets AS MATERIALIZED (
    FROM query_table(work) SEMI JOIN (FROM query_table(dropped) WHERE is_exact) USING (constraint_set)
),
after_drop_decisions AS MATERIALIZED (
    FROM query_table(decisions)
    SEMI JOIN after_drop_sets USING (constraint_set)
    ANTI JOIN query_table(dropped) USING (item)
    WHERE ids IS NOT NULL
),
after_drop_masks AS (FROM _masks('after_drop_sets', 'after_drop_decisions')),
after_drop_edges AS MATERIALIZED (FROM _live_edges('after_drop_sets', 'after_drop_decisions')),
after_drop_nodes AS (FROM _inside('after_drop_edges')),
-- Rejections, and analyses picked by number, hold until there are new analyses.
verdicts_without_decisions AS MATERIALIZED (
    SELECT constraint_set, judged_in AS old_id, sentence_id
    FROM query_table(work)
    LEFT JOIN query_table(remaining) USING (constraint_set)
    WHERE verdict = 'rejected' OR NOT strict AND origin IN ('manual', 'adjudicated') AND n > len(analyses)
),
still_holding AS (
    FROM verdicts_without_decisions ANTI JOIN _gained_analyses('verdicts_without_decisions') USING (constraint_set)
)
SELECT
    w.constraint_set, w.old_id, w.judged_in, w.sentence_id AS new_id, w.is_first, w.annotator, w.is_ruling,
    w.is_edited, f.trees,
    coalesce(f.is_old_tree, false) AS is_old_tree,
    coalesce(f.is_old_tree, false) AND h.constraint_set IS NOT NULL AS is_picked,
    CASE
        WHEN is_picked THEN f.n_found
        WHEN s.status IS DISTINCT FROM 'too_large' THEN coalesce(after_drop.n, r.n, 0)
    END AS n_remaining,
    CASE
        WHEN w.verdict = 'rejected' THEN if(h.constraint_set IS NULL OR w.is_edited, 'reopened', 'rejected')
        WHEN w.sentence_id IS NULL THEN 'missing'
        WHEN w.verdict IS NULL THEN 'unfinished'
        WHEN s.status = 'too_large' THEN 'ambiguous'
        WHEN coalesce(s.n_analyses, 0) = 0 THEN 'unparsed'
        WHEN n_remaining = 0 THEN 'conflict'
        WHEN f.is_old_tree AND f.n_found = n_remaining THEN if(w.is_edited, 'changed', 'same')
        WHEN n_remaining = 1 THEN 'changed'
        ELSE 'ambiguous'
    END AS outcome
FROM query_table(work) AS w
LEFT JOIN _sentences AS s USING (sentence_id)
LEFT JOIN query_table(remaining) AS r USING (constraint_set)
LEFT JOIN _count_left('after_drop_masks', 'after_drop_nodes') AS after_drop USING (constraint_set)
LEFT JOIN query_table(found) AS f USING (constraint_set)
LEFT JOIN still_holding AS h USING (constraint_set);
