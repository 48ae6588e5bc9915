-- The rows of `work`, from _replay_work, each with the number of its `batch`. A batch is about `size` edges of forests,
-- and a token costs as much memory as 30 edges. Batches follow the order of the store, so each reads its own part.
CREATE MACRO _in_batches(work, size) AS TABLE
WITH forests AS MATERIALIZED (
    SELECT sentence_id FROM _sentences SEMI JOIN query_table(work) USING (sentence_id) WHERE packing = 'forest'
),
-- Counting all that lie between them is faster than picking theirs out.
forest_sizes AS MATERIALIZED (
    SELECT sentence_id, count(*) AS n_edges
    FROM _edges
    WHERE sentence_id BETWEEN (SELECT min(sentence_id) FROM forests) AND (SELECT max(sentence_id) FROM forests)
    GROUP BY ALL
)
SELECT
    w.*,
    (sum(coalesce(f.n_edges, 0) + 30 * s.n_tokens) OVER (ORDER BY w.old_id, w.constraint_set) // size)::INTEGER AS batch
FROM query_table(work) AS w
JOIN _sentences AS s ON s.sentence_id = w.old_id
LEFT JOIN forest_sizes AS f ON f.sentence_id = w.sentence_id;
