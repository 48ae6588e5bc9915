-- A row as of _replay_searched for each row of `work` whose restated `decisions` leave just the accepted tree, as
-- `remaining` has it. Nothing needs to be suggested or dropped.
CREATE MACRO _replay_confirmed(work, decisions, remaining, strict) AS TABLE
WITH same_outcomes AS MATERIALIZED (
    SELECT
        constraint_set, old_id, judged_in, sentence_id AS new_id, is_first, annotator, is_ruling, [old_tree] AS trees,
        true AS is_old_tree, false AS is_picked, n AS n_remaining, 'same' AS outcome
    FROM query_table(work)
    JOIN query_table(remaining) USING (constraint_set)
    WHERE old_tree IS NOT NULL AND NOT is_edited
),
none_dropped AS (SELECT item FROM query_table(decisions) LIMIT 0)
SELECT *, false AS is_unchanged
FROM same_outcomes
LEFT JOIN _carried_decisions(decisions, 'none_dropped', 'same_outcomes', strict) USING (constraint_set);
