-- The sentences of $version (and $corpus) in one $queue of $annotator: todo, review or all. They come in order from
-- the one after the sentence $start, going in the direction $step and round the end. Nobody else's work shows.
WITH own AS (
    SELECT
        sentence_id, version || ':' || corpus || '/' || key AS sentence, text, n_analyses,
        CASE
            WHEN r.reviewer IS NOT NULL THEN 'returned'
            WHEN w.verdict IS NOT NULL THEN w.verdict
            WHEN w.review IS NOT NULL THEN 'review: ' || w.review
            WHEN w.entry_id IS NOT NULL THEN 'begun'
            WHEN s.status <> 'parsed' THEN s.status
        END AS state,
        CASE
            WHEN r.reviewer IS NOT NULL OR w.review IS NOT NULL THEN 'review'
            WHEN w.verdict IS NULL AND n_analyses > 0 AND NOT is_ignored THEN 'todo'
        END AS queue
    FROM _sentences AS s
    LEFT JOIN (FROM _states WHERE annotator = $annotator) AS w USING (sentence_id)
    LEFT JOIN (FROM _returns WHERE annotator = $annotator) AS r USING (sentence_id)
    WHERE version = $version AND corpus = coalesce($corpus, corpus)
)
SELECT sentence, text, n_analyses, state, count(*) OVER () AS n_rows
FROM own
WHERE $queue IN ('all', queue) AND sentence_id <> $start
ORDER BY $step * (sentence_id - $start) < 0, $step * sentence_id
LIMIT $limit OFFSET $offset;
