-- One row for each of `aims` (aim, job, sentence_id): of the analyses that the job leaves, the one that gains most.
-- `gains` has (aim, id, context, gain) for the sentence's candidates; `masks` and `edges` say what the jobs leave.
-- In a list, `analyses` are the numbers of all that tie for first; in a forest, `chains` make up the tree.
-- `ids` are the candidates that it has. Of analyses that tie, the model's favourite is taken, or is listed first.
CREATE MACRO _nearest(aims, gains, masks, edges) AS TABLE
WITH leaning AS MATERIALIZED (
    SELECT g.*, a.job, coalesce(round(w.weight * 1024), 0)::BIGINT AS lean
    FROM query_table(gains) AS g
    JOIN query_table(aims) AS a USING (aim)
    LEFT JOIN _candidate_weights(aims) AS w USING (sentence_id, id)
),
listed_scores AS (
    SELECT aim, sentence_id, analysis, sum(gain) AS score, list(id) AS ids, (-sum(lean), analysis) AS place
    FROM (
        SELECT g.aim, m.sentence_id, g.id, g.gain, g.lean, unnest(_set_bits(g.context & m.mask)) AS analysis
        FROM leaning AS g
        JOIN query_table(masks) AS m USING (job)
    )
    GROUP BY aim, sentence_id, analysis
    QUALIFY score = max(score) OVER (PARTITION BY aim)
),
in_lists AS (
    SELECT
        aim, s.score, arg_min(analysis_hash, place) AS analysis_hash, arg_min(ids, place) AS ids,
        list(analysis ORDER BY place) AS analyses
    FROM listed_scores AS s
    JOIN _listed_hashes(aims) USING (sentence_id, analysis)
    GROUP BY ALL
),
aimed_edges AS MATERIALIZED (SELECT a.aim, e.* FROM query_table(edges) AS e JOIN query_table(aims) AS a USING (job)),
aimed_chains AS MATERIALIZED (
    SELECT u.aim, c.chain, c.candidates, c.hash
    FROM _chains AS c
    JOIN (SELECT DISTINCT aim, sentence_id, chain FROM aimed_edges) AS u USING (sentence_id, chain)
),
-- The model's score takes the low 20 bits, and is rounded away below.
chain_gains AS (
    SELECT aim, chain, sum(gain * 1048576 + lean)::BIGINT AS gain
    FROM (SELECT aim, chain, unnest(candidates) AS id FROM aimed_chains)
    JOIN leaning USING (aim, id)
    GROUP BY ALL
),
scored_edges AS MATERIALIZED (
    SELECT aim AS job, head, level, first, second, chain, coalesce(gain, 0) AS gain
    FROM aimed_edges
    LEFT JOIN chain_gains USING (aim, chain)
),
in_forests AS (
    SELECT
        aim, score, printf('%016x', bit_xor(hash)) AS analysis_hash, flatten(list(candidates)) AS ids,
        list_sort(list(chain)) AS chains
    FROM (
        SELECT job AS aim, round(score / 1048576)::BIGINT AS score, unnest(chains) AS chain
        FROM _best_trees('scored_edges')
    )
    JOIN aimed_chains USING (aim, chain)
    GROUP BY aim, score
)
FROM in_lists UNION ALL BY NAME FROM in_forests;
