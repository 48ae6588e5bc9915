-- How the number of analyses grows with the length of the sentence, among those that have any and are not ignored.
--
-- $version = NULL: Only this version.
-- $step = 5: The number of lengths in each row.
WITH banded AS (
    SELECT s.version, s.n_analyses, CAST(floor((s.n_tokens - 1) / $step) AS INTEGER) AS band
    FROM sentences AS s
    WHERE s.version = coalesce($version, s.version) AND s.n_analyses > 0 AND s.n_tokens > 0 AND s.is_ignored IS NOT TRUE
)
SELECT
    version,
    band * $step + 1 AS min_tokens,
    (band + 1) * $step AS max_tokens,
    count(*) AS n_sentences,
    median(CAST(n_analyses AS DOUBLE)) AS median_analyses,
    max(n_analyses) AS max_analyses
FROM banded
GROUP BY version, band
ORDER BY version, band;
