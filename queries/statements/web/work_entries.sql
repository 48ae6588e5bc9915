-- The live entries of $annotator on $sentence, oldest first.
SELECT
    entry_id, action, origin, value, analyses, confidence, comment,
    outcome, judged_in, difference, kind AS cause, pattern AS blamed
FROM _entries
WHERE sentence_id = $sentence AND annotator = $annotator AND live AND action <> 'undo'
ORDER BY entry_id;
