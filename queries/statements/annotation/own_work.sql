-- The entries of $annotator on $sentence, oldest first. One that is undone has the entry that it was `undone_by`.
SELECT
    l.entry_id, step, action, origin, superseded, undone_by, analyses, confidence, comment,
    outcome, judged_in, suggestion, cause, blamed, explanation, difference
FROM _log AS l
LEFT JOIN (FROM _undone WHERE sentence_id = $sentence) AS u USING (entry_id)
WHERE l.sentence_id = $sentence AND _annotator(author, is_ruling) = $annotator
ORDER BY l.entry_id;
