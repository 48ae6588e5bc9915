-- What the last replay onto $sentence suggests: for $annotator if there is one, else for anyone.
SELECT annotator, suggestion, outcome, explanation, difference
FROM _entries
WHERE sentence_id = $sentence AND live AND action = 'replay' AND suggestion IS NOT NULL
ORDER BY annotator <> $annotator, entry_id DESC
LIMIT 1;
