-- One row: how many lexical entries in the sentences from $first on have no known type, one of them, and how many
-- decisions that affects.
WITH imported AS (SELECT sentence_id FROM _sentences WHERE sentence_id >= $first AND formalism = 'derivation'),
untyped AS (
    SELECT sentence_id, token_start, token_end, label
    FROM _nodes SEMI JOIN imported USING (sentence_id)
    WHERE sentence_id >= $first AND word IS NOT NULL AND type IS NULL
    UNION ALL
    SELECT sentence_id, token_start, token_end, labels[-1]
    FROM _chains SEMI JOIN imported USING (sentence_id)
    WHERE sentence_id >= $first AND word IS NOT NULL AND type IS NULL
)
SELECT
    count(DISTINCT label),
    min(label),
    (
        SELECT count(*)
        FROM _log SEMI JOIN untyped USING (sentence_id, token_start, token_end)
        WHERE sentence_id >= $first AND kind IN ('lexical-type', 'chain') AND value IS NOT NULL
    )
FROM untyped;
