-- One row for each sentence of a profile: the author of each entry of its log, the current state of each annotator,
-- and the result-id of each analysis that has one.
WITH own AS MATERIALIZED (SELECT sentence_id, key, packing, n_analyses FROM _sentences WHERE source_id = $source),
authors AS (
    SELECT sentence_id, list(_annotator(author, is_ruling) ORDER BY entry_id) AS authors
    FROM _log
    SEMI JOIN own USING (sentence_id)
    GROUP BY sentence_id
),
begun AS (
    SELECT sentence_id, annotator, min(coalesce(started_at, made_at)) AS started_at
    FROM _entries
    SEMI JOIN own USING (sentence_id)
    WHERE live AND action NOT IN ('undo', 'redo')
    GROUP BY ALL
),
states AS (
    SELECT
        sentence_id,
        list(
            struct_pack(annotator, is_ruling, verdict, analyses, started_at, made_at, confidence, comment)
            ORDER BY annotator
        ) AS states
    FROM _states
    JOIN begun USING (sentence_id, annotator)
    GROUP BY sentence_id
),
results AS (
    SELECT sentence_id, list([analysis, source_key::BIGINT]) AS results
    FROM _analyses
    SEMI JOIN own USING (sentence_id)
    WHERE source_key IS NOT NULL
    GROUP BY sentence_id
)
SELECT own.*, coalesce(authors, []), coalesce(states, []), coalesce(results, [])
FROM own
LEFT JOIN authors USING (sentence_id)
LEFT JOIN states USING (sentence_id)
LEFT JOIN results USING (sentence_id)
ORDER BY sentence_id;
