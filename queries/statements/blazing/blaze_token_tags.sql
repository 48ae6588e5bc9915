-- The tags that the tokens of the sentences $ids came with.
SELECT DISTINCT sentence_id, token_start, token_end, tag
FROM _tokens
WHERE sentence_id IN (SELECT unnest($ids::BIGINT[])) AND tag IS NOT NULL
ORDER BY ALL;
