-- One row for each sentence and each annotator who has work on it, with the entry that is their last word.
CREATE VIEW _states AS
SELECT
    sentence_id, annotator, entry_id, is_ruling, verdict, review, judged_in, analyses, suggestion, origin, made_at,
    confidence, comment, n_decisions
FROM _work_summary
WHERE entry_id IS NOT NULL;
