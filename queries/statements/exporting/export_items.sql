-- One row for each sentence of a profile: how many ids its entries in the log stretch over, the current state of each
-- annotator, and the result-id of each analysis that has one.
WITH own AS MATERIALIZED (SELECT sentence_id, key, packing, n_analyses FROM _sentences WHERE source_id = $source),
work AS (
    SELECT
        sentence_id,
        list(
            struct_pack(annotator, entry_id, is_ruling, origin, verdict, analyses, made_at, confidence, comment)
            ORDER BY annotator
        ) FILTER (entry_id IS NOT NULL) AS states,
        max(last_entry) - min(first_entry) + 1 AS n_entry_ids
    FROM _work_summary
    SEMI JOIN own USING (sentence_id)
    GROUP BY sentence_id
),
results AS (
    SELECT sentence_id, list([analysis, source_key::BIGINT]) AS results
    FROM _analyses
    SEMI JOIN own USING (sentence_id)
    WHERE source_key IS NOT NULL
    GROUP BY sentence_id
)
SELECT sentence_id, key, coalesce(n_entry_ids, 0), packing, n_analyses, coalesce(states, []), coalesce(results, [])
FROM own
LEFT JOIN work USING (sentence_id)
LEFT JOIN results USING (sentence_id)
ORDER BY sentence_id;
