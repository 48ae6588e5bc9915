-- The sentences of the profiles among $sources in which a tree's leaves do not have just the letters of the text.
-- A tag comes from a token structure, which gives the word's offsets too, so tagged sentences need no look.
WITH untagged AS MATERIALIZED (
    SELECT sentence_id, source_id, key, text
    FROM _sentences
    ANTI JOIN (SELECT DISTINCT sentence_id FROM _tokens WHERE tag IS NOT NULL) USING (sentence_id)
    WHERE packing = 'list' AND n_analyses > 0
        AND source_id IN (SELECT source_id FROM _sources WHERE format = 'tsdb' AND source_id IN $sources::BIGINT[])
),
yields AS (
    SELECT sentence_id, string_agg(word, '' ORDER BY node) AS leaves
    FROM _nodes
    SEMI JOIN untagged USING (sentence_id)
    WHERE word IS NOT NULL
    GROUP BY sentence_id, analysis
)
SELECT DISTINCT sentence_id, source_id, key
FROM untagged
JOIN yields USING (sentence_id)
WHERE regexp_replace(leaves, '[^\pL\pM\pN]', '', 'g') <> regexp_replace(text, '[^\pL\pM\pN]', '', 'g')
ORDER BY sentence_id;
