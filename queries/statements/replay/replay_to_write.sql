-- The rows of the table planned_replay that concern a new sentence, as the table replay_to_write.
-- A row `is_skipped` where the annotator has worked in the new version, or has work replayed from elsewhere.
-- Otherwise it `is_new` unless an earlier replay of the very same work accepted it, or said the same of it.
-- An imported log does not tell which work was replayed, so there the signature decides alone.
CREATE OR REPLACE TEMPORARY TABLE replay_to_write AS
WITH firsts AS MATERIALIZED (
    SELECT new_id AS sentence_id, annotator, arg_min(constraint_set, (NOT is_first, old_id)) AS constraint_set
    FROM planned_replay
    WHERE new_id IS NOT NULL
    GROUP BY ALL
),
earlier AS (FROM _earlier_replays('firsts'))
SELECT
    p.constraint_set,
    p.outcome = 'same' OR $accept_old AND p.cause IS NOT DISTINCT FROM 'new_rivals' AS accepts,
    -- The decisions of unchanged work are not listed. Its last entry stands for them.
    if(
        p.is_unchanged,
        md5(p.constraint_set::VARCHAR),
        md5((p.outcome, p.decisions, p.trees[1].hash, accepts)::VARCHAR)
    ) AS signature,
    coalesce(e.is_touched OR e.replayed_from <> p.old_id, false) AS is_skipped,
    CASE
        WHEN is_skipped THEN false
        WHEN e.replays <> p.constraint_set THEN true
        WHEN e.is_accepted AND e.replays = p.constraint_set THEN false
        ELSE signature IS DISTINCT FROM e.earlier_signature OR p.names_changed IS DISTINCT FROM e.earlier_names_changed
    END AS is_new,
    e.replays IS NOT NULL OR e.replayed_from IS NOT NULL AS replaces
FROM planned_replay AS p
SEMI JOIN firsts USING (constraint_set)
LEFT JOIN earlier AS e ON e.sentence_id = p.new_id AND e.annotator = p.annotator;
