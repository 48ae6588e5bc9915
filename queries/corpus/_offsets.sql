-- One row for each token of the sentences in `wanted` (sentence_id), placed so that tokenisation does not matter:
-- `lo` and `hi` count the characters that _squeeze keeps, and `core_lo` and `core_hi` only letters and digits.
CREATE MACRO _offsets(wanted) AS TABLE
WITH offset_texts AS MATERIALIZED (
    SELECT sentence_id, text, char_starts, char_ends, char_starts || char_ends AS positions
    FROM _sentences
    SEMI JOIN query_table(wanted) USING (sentence_id)
),
offset_counts AS MATERIALIZED (FROM _kept_before('offset_texts')),
offset_tokens AS (
    SELECT
        sentence_id, generate_subscripts(char_starts, 1)::INTEGER AS i,
        unnest(char_starts) AS char_start, unnest(char_ends) AS char_end
    FROM offset_texts
)
SELECT
    t.sentence_id, t.i - 1 AS token_start, t.i AS token_end,
    a.n_kept AS lo, z.n_kept AS hi, a.n_core AS core_lo, z.n_core AS core_hi
FROM offset_tokens AS t
LEFT JOIN offset_counts AS a ON a.sentence_id = t.sentence_id AND a.position = t.char_start
LEFT JOIN offset_counts AS z ON z.sentence_id = t.sentence_id AND z.position = t.char_end;
