-- When each annotator began the work that they now have on each of the sentences from $first to $last.
SELECT sentence_id, annotator, min(coalesce(started_at, made_at))
FROM _entries
WHERE sentence_id BETWEEN $first AND $last AND live AND action NOT IN ('undo', 'redo')
GROUP BY ALL;
