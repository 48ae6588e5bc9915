-- People's decisions in other sentences about any of $phrases, with the span that it has in this one.
-- Copies of a sentence in several versions are one `occasion`, and those of this sentence ($text) are none: nobody
-- should see another's answer to the very question. Only the latest 50 on a phrase count, which bounds the time.
WITH here AS MATERIALIZED (
    SELECT
        unnest($starts::INTEGER[]) AS token_start,
        unnest($ends::INTEGER[]) AS token_end,
        unnest($phrases::UBIGINT[]) AS phrase
),
latest AS MATERIALIZED (
    SELECT phrase, unnest(max(entry_id, 50)) AS entry_id FROM _log SEMI JOIN here USING (phrase) GROUP BY phrase
),
elsewhere AS MATERIALIZED (SELECT b.*, l.phrase FROM _active_decisions AS b JOIN latest AS l USING (entry_id)),
-- The aggregate keeps DuckDB from pushing the test below into the scan, where it would squeeze every text in the store.
texts AS (
    SELECT sentence_id, _squeeze(any_value(text)) AS squeezed
    FROM _sentences
    SEMI JOIN elsewhere USING (sentence_id)
    WHERE formalism = $formalism
    GROUP BY sentence_id
)
SELECT DISTINCT
    h.token_start, h.token_end, hash(t.squeezed, e.token_start, e.annotator) AS occasion,
    e.kind, e.pattern, e.target - e.token_start, e.value
FROM elsewhere AS e
JOIN texts AS t USING (sentence_id)
JOIN here AS h USING (phrase)
WHERE e.first_origin <> 'blazed' AND t.squeezed <> _squeeze($text);
