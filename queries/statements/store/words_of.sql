-- The words of the sentences $ids, which run from $first to $last.
SELECT sentence_id, words
FROM _sentences
WHERE sentence_id BETWEEN $first AND $last AND sentence_id IN (SELECT unnest($ids))
ORDER BY sentence_id;
