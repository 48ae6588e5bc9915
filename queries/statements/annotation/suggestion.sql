-- What the last replay onto $sentence suggests: for $annotator if there is one, else for anyone.
SELECT annotator, analyses[1], outcome, comment, difference
FROM _entries
WHERE sentence_id = $sentence AND live AND action = 'replay' AND len(analyses) > 0
ORDER BY annotator <> $annotator, entry_id DESC
LIMIT 1;
