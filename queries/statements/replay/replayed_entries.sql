-- The entries to log for replayed_work besides its decisions. One without a `place` comes last in its `step`.
WITH entries AS (
    SELECT w.constraint_set, w.undoing_step AS step, e.entry_id AS place, 'undo' AS action, e.entry_id AS undoes
    FROM replayed_work AS w
    JOIN _entries AS e ON e.sentence_id = w.new_id AND e.annotator = w.annotator
    WHERE w.replaces AND e.live AND _is_replayable(e)
    UNION ALL BY NAME
    SELECT
        constraint_set, deciding_step AS step, 'replay' AS action, old_id AS replayed_from, constraint_set AS replays,
        outcome, judged_in, signature, cause, blamed, explanation, difference, analyses[1] AS suggestion
    FROM replayed_work
    UNION ALL BY NAME
    SELECT
        constraint_set, verdict_step AS step, if(accepts, 'accept', 'reject') AS action, old_id AS replayed_from,
        if(accepts, analyses, NULL) AS analyses
    FROM replayed_work
    WHERE accepts OR outcome = 'rejected'
)
SELECT w.new_id AS sentence_id, w.author, w.is_ruling, 'replayed' AS origin, e.* EXCLUDE (constraint_set)
FROM entries AS e
JOIN replayed_work AS w USING (constraint_set)
ORDER BY step, place;
