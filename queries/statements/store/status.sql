-- One row for each corpus of $version (or of all), counting the work of $annotator (or of anyone).
-- Each sentence is counted once: as accepted if anyone accepts it, else as rejected, else as waiting for review.
WITH work AS (
    SELECT
        sentence_id,
        coalesce(min(verdict), if(count(review) > 0, 'review', 'open')) AS state,
        list(annotator) AS annotators
    FROM _states
    WHERE annotator = coalesce($annotator, annotator)
    GROUP BY sentence_id
)
SELECT
    version,
    corpus,
    count(*) AS n_sentences,
    count(*) FILTER (status IN ('parsed', 'fragment')) AS n_parsed,
    count(*) FILTER (state = 'accepted') AS n_accepted,
    count(*) FILTER (state = 'rejected') AS n_rejected,
    count(*) FILTER (state = 'review') AS n_to_review,
    count(*) FILTER (coalesce(state, 'open') = 'open' AND n_analyses > 0) AS n_to_do,
    arg_min(key, sentence_id) FILTER (coalesce(state, 'open') IN ('open', 'review') AND n_analyses > 0) AS next_key,
    array_to_string(list_sort(list_distinct(flatten(list(DISTINCT annotators)))), ', ') AS annotators
FROM _sentences
LEFT JOIN work USING (sentence_id)
WHERE version = coalesce($version, version)
GROUP BY version, corpus
ORDER BY min(min(sentence_id)) OVER (PARTITION BY version), min(sentence_id);
