-- The sentences that have analyses but no verdict, apart from items that the test suite says to ignore.
--
-- $version = NULL: Only this version.
-- $annotator = NULL: Only this person's verdicts count.
WITH judged AS (
    SELECT DISTINCT v.sentence_id
    FROM verdicts AS v
    WHERE v.current AND v.annotator = coalesce($annotator, v.annotator)
)
SELECT s.version, s.corpus, s.key, s.n_analyses, s.text
FROM sentences AS s
LEFT JOIN judged AS j ON j.sentence_id = s.sentence_id
WHERE s.version = coalesce($version, s.version) AND s.n_analyses > 0 AND j.sentence_id IS NULL
    AND s.is_ignored IS NOT TRUE
ORDER BY s.sentence_id;
