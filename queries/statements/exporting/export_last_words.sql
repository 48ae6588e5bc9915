-- When the work began that ends in each of wanted_entries (sentence_id, entry_id), and for a replayed verdict that says
-- nothing of its author's work, as in release 1, the sentence where it was made.
-- The sentences run from $first to $last.
WITH own AS MATERIALIZED (
    SELECT
        sentence_id, entry_id, annotator, action, origin, started_at, made_at, confidence, comment, replayed_from,
        judged_in, live
    FROM _entries
    WHERE sentence_id BETWEEN $first AND $last AND action NOT IN ('undo', 'redo')
        AND NOT (action = 'decide' AND origin = 'replayed')
)
SELECT
    w.entry_id,
    coalesce(
        w.started_at,
        min(coalesce(e.started_at, e.made_at)) FILTER (e.live AND e.origin = w.origin AND w.origin <> 'replayed')
    ),
    CASE
        WHEN w.origin = 'replayed' AND w.action IN ('accept', 'reject')
            AND w.started_at IS NULL AND w.confidence IS NULL AND w.comment IS NULL
        THEN coalesce(arg_max(e.judged_in, e.entry_id), w.replayed_from)
    END
FROM own AS w
SEMI JOIN wanted_entries USING (sentence_id, entry_id)
JOIN own AS e ON e.sentence_id = w.sentence_id AND e.annotator = w.annotator AND e.entry_id <= w.entry_id
GROUP BY w.entry_id, w.action, w.origin, w.started_at, w.confidence, w.comment, w.replayed_from;
