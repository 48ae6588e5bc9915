-- The rows of the table planned_replay that concern a new sentence, and the entries of an earlier replay there.
-- A row `is_skipped` out where the annotator has worked in the new version, or has work replayed from elsewhere.
-- Otherwise it `is_new` unless the earlier replay said the same, or accepted the very work that is replayed now.
WITH earlier AS (
    SELECT
        e.sentence_id AS new_id,
        e.annotator,
        bool_or(
            e.origin <> 'replayed' AND if(e.action = 'undo', u.origin = 'replayed', e.live)
        ) AS is_touched,
        bool_or(e.live AND e.action = 'accept') AS is_accepted,
        any_value(e.replayed_from) FILTER (e.live) AS replayed_from,
        any_value(e.replays) FILTER (e.live) AS replays,
        any_value(e.signature) FILTER (e.live) AS signature,
        list(e.entry_id ORDER BY e.entry_id) FILTER (e.live AND e.action <> 'undo') AS entries
    FROM _entries AS e
    SEMI JOIN planned_replay AS p ON p.new_id = e.sentence_id
    LEFT JOIN (FROM _undone JOIN _log USING (sentence_id, entry_id)) AS u ON u.undone_by = e.entry_id
    WHERE e.action NOT IN ('note', 'return', 'lift', 'redo') AND NOT (e.action = 'decide' AND e.value IS NULL)
    GROUP BY ALL
),
signed AS (
    SELECT
        *,
        outcome = 'same' OR $accept_old AND outcome = 'ambiguous' AND is_old_tree AS accepts,
        md5((outcome, decisions, trees[1].hash, accepts)::VARCHAR) AS signature
    FROM planned_replay
    WHERE new_id IS NOT NULL
    QUALIFY row_number() OVER (PARTITION BY new_id, annotator ORDER BY NOT is_first, old_id) = 1
)
SELECT
    p.*,
    e.entries AS replaces,
    coalesce(e.is_touched OR e.replayed_from <> p.old_id, false) AS is_skipped,
    NOT is_skipped AND p.signature IS DISTINCT FROM e.signature
        AND NOT coalesce(e.is_accepted AND e.replays = p.constraint_set, false) AS is_new
FROM signed AS p
LEFT JOIN earlier AS e USING (new_id, annotator)
ORDER BY p.new_id, p.annotator;
