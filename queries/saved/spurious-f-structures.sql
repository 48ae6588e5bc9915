-- The XLE sentences with analyses that no f-structure discriminant tells apart. It uses DuckDB's bit strings.
--
-- $version = NULL: Only this version.
-- $limit = 50: The most rows to give.
WITH packed AS (
    SELECT s.sentence_id, s.n_analyses
    FROM sentences AS s
    WHERE s.version = coalesce($version, s.version) AND s.packing = 'choices' AND s.n_analyses > 1
),
contexts AS (
    SELECT DISTINCT sentence_id, c.context
    FROM candidates AS c
    JOIN packed USING (sentence_id)
    WHERE c.kind = 'f-structure'
),
places AS (SELECT sentence_id, unnest(range(CAST(n_analyses AS BIGINT))) AS place FROM packed),
meanings AS (
    SELECT sentence_id, bit_xor(hash(context) * get_bit(context, CAST(place AS INTEGER))::UBIGINT) AS meaning
    FROM places
    JOIN contexts USING (sentence_id)
    GROUP BY sentence_id, place
),
counts AS (SELECT sentence_id, count(DISTINCT meaning) AS n_meanings FROM meanings GROUP BY sentence_id)
SELECT s.version, s.corpus, s.key, s.n_analyses, c.n_meanings, s.n_analyses - c.n_meanings AS n_spurious, s.text
FROM counts AS c
JOIN sentences AS s USING (sentence_id)
WHERE c.n_meanings < s.n_analyses
ORDER BY n_spurious DESC, s.sentence_id
LIMIT $limit;
