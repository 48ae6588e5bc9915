-- One row for each of `jobs` (job, sentence_id), which have just one analysis left, with its hash and either its
-- number in `analyses` or its `chains`. `masks` and `edges` are the jobs', and `built` is _inside of those edges.
CREATE MACRO _sole_trees(jobs, masks, edges, built) AS TABLE
WITH RECURSIVE their_nodes AS MATERIALIZED (
    SELECT job, node FROM query_table(built) SEMI JOIN query_table(jobs) USING (job)
),
complete AS MATERIALIZED (
    SELECT e.job, e.sentence_id, e.head, e.first, e.second, e.chain
    FROM query_table(edges) AS e
    SEMI JOIN their_nodes AS a ON a.job = e.job AND a.node = e.first
    SEMI JOIN their_nodes AS b ON b.job = e.job AND b.node = e.second
),
descent AS (
    FROM complete WHERE head = 0
    UNION ALL
    SELECT e.* FROM (SELECT job, unnest([first, second]) AS head FROM descent) JOIN complete AS e USING (job, head)
),
listed AS MATERIALIZED (
    SELECT job, sentence_id, bit_position('1'::BIT, mask) AS analysis
    FROM query_table(masks)
    SEMI JOIN query_table(jobs) USING (job)
)
SELECT job, analysis_hash, [analysis] AS analyses
FROM listed
JOIN _listed_hashes('listed') USING (sentence_id, analysis)
UNION ALL BY NAME
SELECT job, printf('%016x', bit_xor(c.hash)) AS analysis_hash, list_sort(list(chain)) AS chains
FROM descent
JOIN _chains AS c USING (sentence_id, chain)
GROUP BY job;
