-- One row for each sentence and each annotator who has work on it: the last live entry.
-- A verdict is the last word, so a decision made after it opens the sentence again.
CREATE VIEW _states AS
SELECT
    sentence_id,
    annotator,
    entry_id,
    CASE action WHEN 'accept' THEN 'accepted' WHEN 'reject' THEN 'rejected' END AS verdict,
    CASE WHEN verdict IS NULL THEN arg_max(outcome, entry_id) OVER person END AS review,
    CASE WHEN verdict IS NULL THEN arg_max(judged_in, entry_id) OVER person END AS judged_in,
    analyses,
    origin,
    made_at,
    confidence,
    comment
FROM _entries
WHERE live AND (action IN ('accept', 'reject', 'replay') OR action = 'decide' AND value IS NOT NULL)
WINDOW person AS (PARTITION BY sentence_id, annotator)
QUALIFY entry_id = max(entry_id) OVER person;
