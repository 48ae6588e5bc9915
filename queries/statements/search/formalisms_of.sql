-- One row for each formalism in $version, with its first sentence and its last.
SELECT formalism, min(sentence_id) AS first_id, max(sentence_id) AS last_id
FROM sentences
WHERE version = $version
GROUP BY formalism;
