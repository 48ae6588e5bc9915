-- One row for each sentence of $version after the id $after, up to $n of them, with its records as written.
-- The table chosen_for_export holds what _chosen gives.
WITH some_chosen AS MATERIALIZED (FROM chosen_for_export WHERE sentence_id > $after ORDER BY sentence_id LIMIT $n),
written AS (
    SELECT sentence_id, list(a.source ORDER BY analysis) AS records
    FROM (SELECT sentence_id, unnest(analyses) AS analysis FROM some_chosen)
    JOIN _analyses AS a USING (sentence_id, analysis)
    WHERE a.sentence_id > $after
    GROUP BY sentence_id
)
SELECT
    s.sentence_id, s.corpus, s.key, s.text, s.status, s.formalism, s.grammatical, s.is_ignored, s.words, f.format,
    s.source, c.standing, coalesce(list_sort(c.analyses), []), coalesce(w.records, [])
FROM some_chosen AS c
JOIN _sentences AS s USING (sentence_id)
JOIN _sources AS f USING (source_id)
LEFT JOIN written AS w USING (sentence_id)
WHERE s.version = $version AND s.sentence_id > $after
ORDER BY s.sentence_id;
