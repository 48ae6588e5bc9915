-- One row for each corpus of $version (or of all), counting the work of $annotator (or of anyone).
-- Each sentence is counted once: as accepted if anyone accepts it, else as rejected, else as waiting for review.
-- An item that the test suite says to ignore is never left to do.
WITH work AS MATERIALIZED (
    SELECT sentence_id, version, corpus, annotator, verdict, review
    FROM _states
    JOIN _sentences USING (sentence_id)
    WHERE annotator = coalesce($annotator, annotator) AND version = coalesce($version, version)
),
states AS (
    SELECT
        sentence_id,
        CASE
            WHEN bool_or(verdict = 'accepted') THEN 'accepted'
            WHEN bool_or(verdict = 'rejected') THEN 'rejected'
            WHEN count(review) > 0 THEN 'review'
        END AS state
    FROM work
    GROUP BY sentence_id
),
people AS (
    SELECT version, corpus, string_agg(annotator, ', ' ORDER BY annotator) AS annotators
    FROM (SELECT DISTINCT version, corpus, annotator FROM work)
    GROUP BY version, corpus
),
totals AS (
    SELECT
        version,
        corpus,
        count(*) AS n_sentences,
        count(*) FILTER (status IN ('parsed', 'fragment')) AS n_parsed,
        count(*) FILTER (state = 'accepted') AS n_accepted,
        count(*) FILTER (state = 'rejected') AS n_rejected,
        count(*) FILTER (state = 'review') AS n_to_review,
        count(*) FILTER (state IS NULL AND n_analyses > 0 AND NOT is_ignored) AS n_to_do,
        arg_min(key, sentence_id) FILTER (n_analyses > 0 AND (state = 'review' OR state IS NULL AND NOT is_ignored))
            AS next_key,
        count(*) FILTER (is_ignored) AS n_ignored,
        min(sentence_id) AS first_id
    FROM _sentences
    LEFT JOIN states USING (sentence_id)
    WHERE version = coalesce($version, version)
    GROUP BY version, corpus
)
SELECT * EXCLUDE (first_id, annotators, n_ignored), coalesce(annotators, '') AS annotators, n_ignored
FROM totals
LEFT JOIN people USING (version, corpus)
ORDER BY min(first_id) OVER (PARTITION BY version), first_id;
