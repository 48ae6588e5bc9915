-- The entries to log for the rows of planned_replay that are in replayed_trees (constraint_set, analyses), in order.
-- Each gets up to three steps: undoing an earlier replay; the decisions, with the record of this one; and the verdict,
-- after any added_decisions that single it out.
WITH written AS MATERIALIZED (
    SELECT
        p.* EXCLUDE (trees, dropped), w.accepts, w.signature, w.replaces, t.analyses,
        if(p.is_ruling, left(p.annotator, -length(_annotator('', true))), p.annotator) AS author,
        row_number() OVER (ORDER BY p.new_id, p.annotator)::INTEGER AS place
    FROM planned_replay AS p
    JOIN replay_to_write AS w USING (constraint_set)
    JOIN replayed_trees AS t USING (constraint_set)
),
unchanged AS MATERIALIZED (
    SELECT constraint_set, old_id, new_id AS sentence_id, annotator FROM written WHERE is_unchanged
),
entries AS (
    SELECT w.constraint_set, 0 AS part, e.entry_id AS item, 'undo' AS action, e.entry_id AS undoes
    FROM written AS w
    JOIN _entries AS e ON e.sentence_id = w.new_id AND e.annotator = w.annotator
    WHERE w.replaces AND e.live AND _is_replayable(e)
    UNION ALL BY NAME
    SELECT
        constraint_set, 1 AS part, item, 'decide' AS action,
        kind, pattern, token_start, token_end, target, value, first_origin
    FROM _replay_decisions('unchanged', $strict, $manual_only)
    UNION ALL BY NAME
    SELECT
        constraint_set, 1 AS part, generate_subscripts(decisions, 1) AS item, 'decide' AS action,
        unnest(decisions, recursive := true)
    FROM written
    UNION ALL BY NAME
    SELECT constraint_set, 1 AS part, 'replay' AS action FROM written
    UNION ALL BY NAME
    SELECT * EXCLUDE (sentence_id), 2 AS part, 'decide' AS action, 'derived' AS first_origin FROM added_decisions
    UNION ALL BY NAME
    SELECT constraint_set, 2 AS part, if(accepts, 'accept', 'reject') AS action
    FROM written
    WHERE accepts OR outcome = 'rejected'
)
SELECT
    3 * w.place + e.part AS step, w.new_id AS sentence_id, w.author, w.is_ruling, 'replayed' AS origin,
    e.* EXCLUDE (constraint_set, part, item),
    if(e.action = 'undo', NULL, w.old_id) AS replayed_from,
    if(e.action = 'accept', w.analyses, NULL) AS analyses,
    r.*
FROM entries AS e
JOIN written AS w USING (constraint_set)
LEFT JOIN (
    SELECT
        constraint_set AS replays, outcome, judged_in, signature, cause, blamed, explanation, difference,
        analyses[1] AS suggestion
    FROM written
) AS r ON r.replays = if(e.action = 'replay', e.constraint_set, NULL)
ORDER BY step, e.item NULLS LAST;
