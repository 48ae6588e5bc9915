-- One row for each of `accepted_trees` (accepted_tree, constraint_set, sentence_id): of the analyses that the
-- constraint set leaves, the one that gains most. `gains` has (accepted_tree, id, context, gain) for the sentence's
-- candidates; `masks` and `edges` say what the constraint sets leave. In a list, `analyses` are the numbers of all that
-- tie for first; in a forest, `chains` make up the tree. `ids` are the candidates that it has. Of analyses that tie,
-- the model's favourite is taken, or is listed first.
CREATE MACRO _nearest(accepted_trees, gains, masks, edges) AS TABLE
WITH leaning AS MATERIALIZED (
    SELECT g.*, a.constraint_set, coalesce(round(w.weight * 1024), 0)::BIGINT AS lean
    FROM query_table(gains) AS g
    JOIN query_table(accepted_trees) AS a USING (accepted_tree)
    LEFT JOIN _candidate_weights(accepted_trees) AS w USING (sentence_id, id)
),
listed_scores AS (
    SELECT accepted_tree, sentence_id, analysis, sum(gain) AS score, list(id) AS ids, (-sum(lean), analysis) AS place
    FROM (
        SELECT g.accepted_tree, m.sentence_id, g.id, g.gain, g.lean, unnest(_set_bits(g.context & m.mask)) AS analysis
        FROM leaning AS g
        JOIN query_table(masks) AS m USING (constraint_set)
    )
    GROUP BY accepted_tree, sentence_id, analysis
    QUALIFY score = max(score) OVER (PARTITION BY accepted_tree)
),
in_lists AS (
    SELECT
        accepted_tree, s.score, arg_min(analysis_hash, place) AS analysis_hash, arg_min(ids, place) AS ids,
        list(analysis ORDER BY place) AS analyses
    FROM listed_scores AS s
    JOIN _listed_hashes(accepted_trees) USING (sentence_id, analysis)
    GROUP BY ALL
),
searched_edges AS MATERIALIZED (
    SELECT a.accepted_tree, e.*
    FROM query_table(edges) AS e JOIN query_table(accepted_trees) AS a USING (constraint_set)
),
searched_chains AS MATERIALIZED (
    SELECT u.accepted_tree, c.chain, c.candidates, c.hash
    FROM _chains AS c
    JOIN (SELECT DISTINCT accepted_tree, sentence_id, chain FROM searched_edges) AS u USING (sentence_id, chain)
),
-- The model's score takes the low 20 bits, and is rounded away below.
chain_gains AS (
    SELECT accepted_tree, chain, sum(gain * 1048576 + lean)::BIGINT AS gain
    FROM (SELECT accepted_tree, chain, unnest(candidates) AS id FROM searched_chains)
    JOIN leaning USING (accepted_tree, id)
    GROUP BY ALL
),
scored_edges AS MATERIALIZED (
    SELECT accepted_tree AS constraint_set, head, level, first, second, chain, coalesce(gain, 0) AS gain
    FROM searched_edges
    LEFT JOIN chain_gains USING (accepted_tree, chain)
),
in_forests AS (
    SELECT
        accepted_tree, score, printf('%016x', bit_xor(hash)) AS analysis_hash, flatten(list(candidates)) AS ids,
        list_sort(list(chain)) AS chains
    FROM (
        SELECT constraint_set AS accepted_tree, round(score / 1048576)::BIGINT AS score, unnest(chains) AS chain
        FROM _best_trees('scored_edges')
    )
    JOIN searched_chains USING (accepted_tree, chain)
    GROUP BY accepted_tree, score
)
FROM in_lists UNION ALL BY NAME FROM in_forests;
