-- The rows of the table _work_summary for `entries` and `decisions`, which are the rows of _entries and of
-- _active_decisions for some sentences. A verdict is the last word, so a decision made after it opens the sentence
-- again.
CREATE MACRO _summarise_work(entries, decisions) AS TABLE
WITH totals AS (
    SELECT
        sentence_id, annotator, min(entry_id) AS first_entry, max(entry_id) AS last_entry,
        max(entry_id) FILTER (
            live AND (action IN ('accept', 'reject', 'replay') OR action = 'decide' AND value IS NOT NULL)
        ) AS last_word,
        arg_max(outcome, entry_id) FILTER (live) AS outcome,
        arg_max(judged_in, entry_id) FILTER (live) AS judged_in
    FROM query_table(entries)
    GROUP BY sentence_id, annotator
),
in_force AS (SELECT sentence_id, annotator, count(*) AS n FROM query_table(decisions) GROUP BY ALL)
SELECT
    t.sentence_id, t.annotator, t.first_entry, t.last_entry, coalesce(d.n, 0) AS n_decisions, w.entry_id, w.is_ruling,
    CASE w.action WHEN 'accept' THEN 'accepted' WHEN 'reject' THEN 'rejected' END AS verdict,
    if(verdict IS NULL, t.outcome, NULL) AS review,
    if(verdict IS NULL, t.judged_in, NULL) AS judged_in,
    w.analyses, w.suggestion, w.origin, w.made_at, w.confidence, coalesce(w.comment, w.explanation) AS comment
FROM totals AS t
LEFT JOIN in_force AS d USING (sentence_id, annotator)
LEFT JOIN _log AS w ON w.sentence_id = t.sentence_id AND w.entry_id = t.last_word;
