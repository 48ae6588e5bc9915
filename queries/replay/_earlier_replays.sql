-- One row for each of `people` (sentence_id, annotator) who has work there. It `is_touched` if any of that is their
-- own, or if they have undone replayed work. Otherwise, the rest is of the replay that brought it.
CREATE MACRO _earlier_replays(people) AS TABLE
WITH with_work AS MATERIALIZED (
    SELECT sentence_id, annotator, coalesce(origin <> 'replayed', false) AS has_own_last_word
    FROM _work_summary
    SEMI JOIN query_table(people) USING (sentence_id, annotator)
)
SELECT sentence_id, annotator, true AS is_touched FROM with_work WHERE has_own_last_word
UNION ALL BY NAME
SELECT
    sentence_id,
    annotator,
    bool_or(if(e.origin = 'replayed', e.undone_by_origin <> 'replayed', e.live)) AS is_touched,
    bool_or(e.live AND e.action = 'accept') AS is_accepted,
    any_value(e.replayed_from) FILTER (e.live) AS replayed_from,
    any_value(e.replays) FILTER (e.live) AS replays,
    any_value(e.names_changed) FILTER (e.live) AS earlier_names_changed,
    any_value(e.signature) FILTER (e.live) AS earlier_signature
FROM _entries AS e
SEMI JOIN (FROM with_work WHERE NOT has_own_last_word) USING (sentence_id, annotator)
WHERE _is_replayable(e)
GROUP BY sentence_id, annotator;
