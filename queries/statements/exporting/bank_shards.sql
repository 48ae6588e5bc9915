-- One row for each version with any sentences: what the manifest of its shard says about it.
WITH origins AS (
    SELECT version, min(source_id) AS first_source, list([corpus, digest] ORDER BY source_id) AS sources
    FROM _sources
    GROUP BY version
),
sizes AS (
    SELECT version, min(sentence_id) AS first_sentence, count(*) AS n_sentences, sum(n_tokens)::BIGINT AS n_tokens
    FROM _sentences
    GROUP BY version
)
SELECT version, grammar_digest, first_source, sources, first_sentence, n_sentences, n_tokens
FROM _versions
JOIN origins USING (version)
JOIN sizes USING (version);
