-- What the library has to know of the rows of planned_replay that are to be written for the new sentences from $first
-- to $last. The `decisions` are given only where more must be found, to single out an accepted tree.
SELECT
    constraint_set, new_id, judged_in, annotator, trees, accepts,
    is_picked OR accepts AND outcome <> 'same' AS needs_decisions, if(needs_decisions, decisions, NULL) AS decisions
FROM planned_replay
JOIN replay_to_write USING (constraint_set)
WHERE is_new AND new_id BETWEEN $first AND $last
ORDER BY new_id, annotator;
