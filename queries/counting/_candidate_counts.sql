-- One row for each of `jobs` (job, sentence_id) and each discriminant that its `hits` leave open:
-- `n_analyses` of the `n_remaining` have it. Outside forests, `remaining_context` says which.
CREATE MACRO _candidate_counts(jobs, hits, known) AS TABLE
WITH open_edges AS MATERIALIZED (FROM _live_edges(jobs, hits)),
chain_trees AS MATERIALIZED (FROM _chain_trees('open_edges')),
in_lists AS (
    SELECT
        m.job, c.sentence_id, c.id, c.context & m.mask AS remaining_context,
        bit_count(remaining_context)::HUGEINT AS n_analyses, bit_count(m.mask)::HUGEINT AS n_remaining
    FROM query_table(known) AS c
    JOIN _masks(jobs, hits) AS m USING (sentence_id)
),
in_forests AS (
    SELECT job, sentence_id, id, sum(n_trees) AS n_analyses, any_value(n_remaining) AS n_remaining
    FROM (
        SELECT t.job, sentence_id, unnest(c.candidates) AS id, t.n_trees
        FROM _chains AS c
        JOIN chain_trees AS t USING (sentence_id, chain)
    )
    JOIN (SELECT job, n_trees AS n_remaining FROM chain_trees WHERE chain = -1) USING (job)
    GROUP BY ALL
)
SELECT n.job, c.* EXCLUDE (n_analyses), n.n_analyses, n.n_remaining, n.remaining_context
FROM query_table(known) AS c
JOIN (FROM in_lists UNION ALL BY NAME FROM in_forests) AS n USING (sentence_id, id)
WHERE c.asked AND n.n_analyses BETWEEN 1 AND n.n_remaining - 1;
