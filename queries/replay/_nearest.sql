-- One row for each of `aims` (aim, job, sentence_id): of the analyses that the job leaves, the one nearest to the
-- aim's `properties`. An analysis gains for each property that it shares, and loses as much for each other one.
-- `masks` and `edges` say what the jobs leave, and `known` holds the candidates.
--
-- It `is_exact` when it has all those properties and no others. In a list, `analyses` are the numbers of all that
-- tie for first; in a forest, `chains` make up the tree.
CREATE MACRO _nearest(aims, properties, known, masks, edges) AS TABLE
WITH gains AS MATERIALIZED (
    SELECT a.aim, a.job, c.id, c.context, if(p.aim IS NULL, -1, 1) * _weight(c.kind) AS gain
    FROM query_table(aims) AS a
    JOIN query_table(known) AS c USING (sentence_id)
    LEFT JOIN (SELECT DISTINCT aim, kind, pattern, token_start, token_end, target FROM query_table(properties)) AS p
        ON p.aim = a.aim AND p.kind = c.kind AND p.pattern = _comparable(c)
        AND p.token_start = c.token_start AND p.token_end = c.token_end AND p.target IS NOT DISTINCT FROM c.target
    WHERE _weight(c.kind) > 0
),
listed_scores AS (
    SELECT aim, sentence_id, analysis, sum(gain) AS score
    FROM (
        SELECT g.aim, m.sentence_id, g.gain, unnest(_set_bits(g.context & m.mask)) AS analysis
        FROM gains AS g
        JOIN query_table(masks) AS m USING (job)
    )
    GROUP BY aim, sentence_id, analysis
    QUALIFY score = max(score) OVER (PARTITION BY aim)
),
in_lists AS (
    SELECT aim, s.score, arg_min(analysis_hash, analysis) AS analysis_hash, list_sort(list(analysis)) AS analyses
    FROM listed_scores AS s
    JOIN _listed_hashes(aims) USING (sentence_id, analysis)
    GROUP BY ALL
),
chain_gains AS (
    SELECT aim, chain, sum(gain)::BIGINT AS gain
    FROM (
        SELECT a.aim, c.chain, unnest(c.candidates) AS id
        FROM _chains AS c
        JOIN query_table(aims) AS a USING (sentence_id)
    )
    JOIN gains USING (aim, id)
    GROUP BY ALL
),
scored_edges AS MATERIALIZED (
    SELECT a.aim AS job, e.head, e.level, e.first, e.second, e.chain, coalesce(g.gain, 0) AS gain
    FROM query_table(edges) AS e
    JOIN query_table(aims) AS a USING (job)
    LEFT JOIN chain_gains AS g ON g.aim = a.aim AND g.chain = e.chain
),
in_forests AS (
    SELECT t.aim, t.score, printf('%016x', bit_xor(c.hash)) AS analysis_hash, list_sort(list(c.chain)) AS chains
    FROM (SELECT job AS aim, score, unnest(chains) AS chain FROM _best_trees('scored_edges')) AS t
    JOIN query_table(aims) AS a USING (aim)
    JOIN _chains AS c ON c.sentence_id = a.sentence_id AND c.chain = t.chain
    GROUP BY t.aim, t.score
),
perfect AS (SELECT aim, sum(_weight(kind)) AS score FROM query_table(properties) GROUP BY aim)
SELECT n.*, n.score = p.score AS is_exact
FROM (FROM in_lists UNION ALL BY NAME FROM in_forests) AS n
JOIN perfect AS p USING (aim);
