-- The rows of planned_replay that are in replayed_trees (constraint_set, analyses), as the table replayed_work. Each is
-- written in up to three steps: undoing an earlier replay; the decisions, with the record of this one; and the verdict,
-- after any decisions that single it out.
CREATE OR REPLACE TEMPORARY TABLE replayed_work AS
SELECT
    p.* EXCLUDE (trees, dropped), w.accepts, w.signature, w.replaces, t.analyses,
    if(p.is_ruling, left(p.annotator, -length(_annotator('', true))), p.annotator) AS author,
    3 * row_number() OVER (ORDER BY p.new_id, p.annotator) AS undoing_step,
    undoing_step + 1 AS deciding_step,
    undoing_step + 2 AS verdict_step
FROM planned_replay AS p
JOIN replay_to_write AS w USING (constraint_set)
JOIN replayed_trees AS t USING (constraint_set);
