-- The blazes that hold for $annotator on the sentences $ids.
WITH people AS (SELECT unnest($ids::BIGINT[]) AS sentence_id, $annotator::VARCHAR AS annotator)
SELECT sentence_id, kind, pattern, token_start, token_end, target, value
FROM _blazes_for('people')
ORDER BY sentence_id, entry_id;
