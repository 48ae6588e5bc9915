-- One row for each verdict ever recorded.
--
-- verdict: accepted or rejected.
-- analyses: The numbers of the accepted analyses.
-- started_at: When the annotator began on the sentence, where known.
CREATE VIEW verdicts AS
SELECT
    l.entry_id, l.sentence_id, _annotator(l.author, l.is_ruling) AS annotator, l.action || 'ed' AS verdict, l.analyses,
    l.origin, l.started_at, l.made_at, l.confidence, l.comment, l.tree_version, s.entry_id IS NOT NULL AS current
FROM _log AS l
LEFT JOIN _states AS s USING (sentence_id, entry_id)
WHERE l.action IN ('accept', 'reject');
