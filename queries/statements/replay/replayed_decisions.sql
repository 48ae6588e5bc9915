-- The decisions to log for replayed_work, each with its `place` in its `step`: those carried, and added_decisions.
WITH unchanged AS MATERIALIZED (
    SELECT constraint_set, old_id, new_id AS sentence_id, annotator FROM replayed_work WHERE is_unchanged
),
carried AS (
    SELECT constraint_set, item AS place, kind, pattern, token_start, token_end, target, value, first_origin
    FROM _replay_decisions('unchanged', $strict, $manual_only)
    UNION ALL BY NAME
    SELECT constraint_set, generate_subscripts(decisions, 1) AS place, unnest(decisions, recursive := true)
    FROM replayed_work
    UNION ALL BY NAME
    SELECT * EXCLUDE (sentence_id), 'derived' AS first_origin, true AS is_added FROM added_decisions
)
SELECT
    if(d.is_added, w.verdict_step, w.deciding_step) AS step, w.new_id AS sentence_id, w.author, w.is_ruling,
    'decide' AS action, 'replayed' AS origin, w.old_id AS replayed_from, d.* EXCLUDE (constraint_set, is_added)
FROM carried AS d
JOIN replayed_work AS w USING (constraint_set);
