-- One row for each of `constraint_sets` (constraint_set, sentence_id) and each discriminant that its `matched` leave
-- open: `n_analyses` of the `n_remaining` have it. Outside forests, `remaining_context` says which.
CREATE MACRO _candidate_counts(constraint_sets, matched, known) AS TABLE
WITH open_edges AS MATERIALIZED (FROM _live_edges(constraint_sets, matched)),
chain_trees AS MATERIALIZED (FROM _chain_trees('open_edges')),
in_lists AS (
    SELECT
        m.constraint_set, c.sentence_id, c.id, c.context & m.mask AS remaining_context,
        bit_count(remaining_context)::HUGEINT AS n_analyses, bit_count(m.mask)::HUGEINT AS n_remaining
    FROM query_table(known) AS c
    JOIN _masks(constraint_sets, matched) AS m USING (sentence_id)
),
in_forests AS (
    SELECT constraint_set, sentence_id, id, sum(n_trees) AS n_analyses, any_value(n_remaining) AS n_remaining
    FROM (
        SELECT t.constraint_set, sentence_id, unnest(c.candidates) AS id, t.n_trees
        FROM _chains AS c
        JOIN chain_trees AS t USING (sentence_id, chain)
    )
    JOIN (SELECT constraint_set, n_trees AS n_remaining FROM chain_trees WHERE chain = _no_chain())
        USING (constraint_set)
    GROUP BY ALL
)
SELECT n.constraint_set, c.* EXCLUDE (n_analyses), n.n_analyses, n.n_remaining, n.remaining_context
FROM query_table(known) AS c
JOIN (FROM in_lists UNION ALL BY NAME FROM in_forests) AS n USING (sentence_id, id)
WHERE c.asked AND n.n_analyses BETWEEN 1 AND n.n_remaining - 1;
