-- One row for each of the character `positions` of each sentence in `points` (sentence_id, text, positions).
-- `n_kept` counts the characters before it that _squeeze keeps, and `n_core` only the letters and digits among them.
-- The text is cut at the positions, so that each character is squeezed once.
CREATE MACRO _kept_before(points) AS TABLE
WITH cut_texts AS (
    SELECT
        sentence_id, text,
        regexp_full_match(text, '[ -~]*') AS is_ascii,
        list_sort(list_distinct(positions)) AS cuts
    FROM query_table(points)
),
cut_pieces AS (
    SELECT sentence_id, position, is_ascii, substring(text, previous + 1, position - previous) AS piece
    FROM (
        SELECT sentence_id, text, is_ascii, unnest(cuts) AS position, unnest(([0] || cuts)[:len(cuts)]) AS previous
        FROM cut_texts
    )
),
kept_pieces AS (
    SELECT
        sentence_id, position,
        CASE WHEN is_ascii OR piece = ' ' THEN replace(piece, ' ', '') ELSE _squeeze(piece) END AS kept
    FROM cut_pieces
)
SELECT
    sentence_id,
    position,
    (sum(length(kept)) OVER so_far)::INTEGER AS n_kept,
    (sum(length(regexp_replace(kept, '[^\pL\pN\pM]+', '', 'g'))) OVER so_far)::INTEGER AS n_core
FROM kept_pieces
WINDOW so_far AS (PARTITION BY sentence_id ORDER BY position ROWS UNBOUNDED PRECEDING);
