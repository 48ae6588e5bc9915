-- The text of $sentence, and the last entry that bears on what $annotator sees of it. No row if it has been dropped.
SELECT text, greatest(
    0,
    (SELECT max(last_entry) FROM _work_summary WHERE sentence_id = $sentence AND annotator = $annotator),
    (SELECT max(greatest(entry_id, lifted)) FROM _blazes WHERE sentence_id = $sentence)
)
FROM _sentences
WHERE sentence_id = $sentence;
