-- The decisions in force of each of wanted_work (sentence_id, annotator), oldest first.
-- Its sentences run from $first to $last.
SELECT sentence_id, kind, pattern, token_start, token_end, value, bool_and(first_origin = 'inferred')
FROM _active_decisions
SEMI JOIN wanted_work USING (sentence_id, annotator)
WHERE sentence_id BETWEEN $first AND $last
GROUP BY ALL
ORDER BY min(entry_id);
