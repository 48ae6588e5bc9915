-- The sentences of the profiles among $sources that are marked neither grammatical nor ungrammatical.
SELECT sentence_id, source_id, key
FROM _sentences
WHERE grammatical IS NULL
    AND source_id IN (SELECT source_id FROM _sources WHERE format = 'tsdb' AND source_id IN $sources::BIGINT[])
ORDER BY sentence_id;
