-- The opening of each query that writes a table of a bank: the `id` there of each sentence and entry of the store,
-- given `bank_shards` (version, base, first_sentence). Versions that are exported one by one thus refer to each other.
WITH source_ids AS (SELECT source_id, version, corpus, base FROM _sources JOIN bank_shards USING (version)),
sentence_ids AS NOT MATERIALIZED (
    SELECT sentence_id, version, corpus, base, base + sentence_id - first_sentence AS id
    FROM _sentences
    JOIN bank_shards USING (version)
),
entry_ids AS (
    SELECT entry_id, base + entry_id AS id
    FROM (SELECT entry_id, sentence_id FROM _log UNION ALL SELECT entry_id, sentence_id FROM _blazes)
    JOIN sentence_ids USING (sentence_id)
)
