-- One row for each token of the sentences in `wanted` (sentence_id), placed so that tokenisation does not matter:
-- `lo` and `hi` count the characters that _squeeze keeps, and `core_lo` and `core_hi` only letters and digits.
CREATE MACRO _offsets(wanted) AS TABLE
WITH prefixes AS (
    SELECT sentence_id, i::INTEGER AS i, _squeeze(text[:char_start]) AS before, _squeeze(text[:char_end]) AS through
    FROM (
        SELECT
            sentence_id, text,
            generate_subscripts(char_starts, 1) AS i, unnest(char_starts) AS char_start, unnest(char_ends) AS char_end
        FROM _sentences
        SEMI JOIN query_table(wanted) USING (sentence_id)
    )
)
SELECT
    sentence_id,
    i - 1 AS token_start,
    i AS token_end,
    length(before) AS lo,
    length(through) AS hi,
    length(regexp_replace(before, '[^\pL\pN\pM]+', '', 'g')) AS core_lo,
    length(regexp_replace(through, '[^\pL\pN\pM]+', '', 'g')) AS core_hi
FROM prefixes;
