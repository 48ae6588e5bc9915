-- The failed sentences that mining counts, or the others.
SELECT sentence_id, _composed(text) AS text
FROM _mined_sentences($version, $errors, $timeouts, $rejected)
WHERE failed = $failed;
