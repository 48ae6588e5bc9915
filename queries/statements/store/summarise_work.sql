-- Summarise the log of the sentences from $first to $last that have no summary.
INSERT INTO _work_summary
WITH summarised AS (SELECT sentence_id FROM _work_summary WHERE sentence_id BETWEEN $first AND $last),
their_entries AS (FROM _entries ANTI JOIN summarised USING (sentence_id) WHERE sentence_id BETWEEN $first AND $last),
their_decisions AS (
    FROM _active_decisions ANTI JOIN summarised USING (sentence_id) WHERE sentence_id BETWEEN $first AND $last
)
FROM _summarise_work('their_entries', 'their_decisions')
ORDER BY sentence_id, annotator;
