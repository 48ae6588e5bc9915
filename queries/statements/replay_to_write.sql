-- The rows of the table planned_replay that are to be written, and the entries of an earlier replay that they replace.
-- Nothing is written where the annotator has worked in the new version, or has work replayed from elsewhere.
WITH earlier AS (
    SELECT
        e.sentence_id AS new_id,
        e.annotator,
        bool_or(e.origin <> 'replayed' AND if(e.action = 'undo', u.origin = 'replayed', e.live)) AS is_touched,
        any_value(e.replayed_from) FILTER (e.live) AS replayed_from,
        any_value(e.outcome) FILTER (e.live) AS outcome,
        list(
            struct_pack(e.kind, e.pattern, e.token_start, e.token_end, e.target, e.value, e.first_origin)
            ORDER BY e.entry_id
        ) FILTER (e.live AND e.action = 'decide') AS decisions,
        list(e.entry_id ORDER BY e.entry_id) FILTER (e.live AND e.action <> 'undo') AS entries
    FROM _entries AS e
    SEMI JOIN planned_replay AS p ON p.new_id = e.sentence_id
    LEFT JOIN _log AS u ON u.entry_id = e.undoes
    WHERE e.action <> 'note' AND NOT (e.action = 'decide' AND e.value IS NULL)
    GROUP BY ALL
)
SELECT
    p.*,
    e.entries AS replaces,
    coalesce(e.is_touched OR e.replayed_from <> p.old_id, false) AS is_kept,
    NOT is_kept AND (p.outcome, p.decisions) IS DISTINCT FROM (e.outcome, e.decisions) AS is_new
FROM planned_replay AS p
LEFT JOIN earlier AS e USING (new_id, annotator)
WHERE p.new_id IS NOT NULL
QUALIFY row_number() OVER (PARTITION BY p.new_id, p.annotator ORDER BY NOT p.is_first, p.old_id) = 1
ORDER BY p.new_id, p.annotator;
