-- The text of each of the sentences $ids, and where its tokens are.
SELECT sentence_id, version, text, char_starts, char_ends
FROM _sentences
WHERE sentence_id IN (SELECT unnest($ids::BIGINT[]))
ORDER BY sentence_id;
