-- The log of one $sentence, for one $annotator or for all.
SELECT * EXCLUDE (sentence_id)
FROM history
WHERE sentence_id = $sentence AND (annotator = coalesce($annotator, annotator) OR origin = 'blazed')
ORDER BY entry_id;
