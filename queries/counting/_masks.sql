-- One row for each job on a list or on packed choices, with a bit set for each analysis that its constraints leave.
-- `jobs` has (job, sentence_id); `hits` comes from _hits.
CREATE MACRO _masks(jobs, hits) AS TABLE
WITH unpacked AS (
    SELECT j.job, j.sentence_id, bitstring('0', s.n_analyses::INTEGER) AS nothing
    FROM query_table(jobs) AS j
    JOIN _sentences AS s USING (sentence_id)
    WHERE s.packing <> 'forest' AND s.n_analyses > 0
)
SELECT
    j.job,
    j.sentence_id,
    bit_and(CASE WHEN h.value THEN coalesce(h.context, j.nothing) ELSE ~coalesce(h.context, j.nothing) END) AS mask
FROM unpacked AS j
LEFT JOIN query_table(hits) AS h USING (job)
GROUP BY ALL;
