-- For each corpus, how many sentences were parsed, and how many ungrammatical ones were too. `coverage` is the
-- percentage parsed in full of those that were processed and are not marked ungrammatical. Items that the test suite
-- says to ignore count only in `n_sentences` and `n_ignored`.
--
-- $version = NULL: Only this version.
WITH outcomes AS (
    SELECT version, corpus, grammatical, CASE WHEN is_ignored THEN 'ignored' ELSE status END AS outcome
    FROM sentences
),
counts AS (
    SELECT
        s.version,
        s.corpus,
        count(*) AS n_sentences,
        count(*) FILTER (WHERE s.outcome = 'parsed') AS n_parsed,
        count(*) FILTER (WHERE s.outcome = 'fragment') AS n_fragments,
        count(*) FILTER (WHERE s.outcome = 'failed') AS n_failed,
        count(*) FILTER (WHERE s.outcome IN ('error', 'too_large')) AS n_errors,
        count(*) FILTER (WHERE s.outcome = 'parsed' AND NOT s.grammatical) AS n_overgenerated,
        count(*) FILTER (WHERE s.outcome = 'parsed' AND coalesce(s.grammatical, true)) AS n_covered,
        count(*) FILTER (WHERE s.outcome NOT IN ('unprocessed', 'ignored') AND coalesce(s.grammatical, true))
            AS n_tried,
        count(*) FILTER (WHERE s.outcome = 'ignored') AS n_ignored
    FROM outcomes AS s
    WHERE s.version = coalesce($version, s.version)
    GROUP BY s.version, s.corpus
)
SELECT
    version, corpus, n_sentences, n_parsed, n_fragments, n_failed, n_errors, n_overgenerated,
    round(CAST(100 * n_covered AS DOUBLE) / nullif(n_tried, 0), 1) AS coverage, n_ignored
FROM counts
ORDER BY version, corpus;
