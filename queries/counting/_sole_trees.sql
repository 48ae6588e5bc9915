-- One row for each of `constraint_sets` (constraint_set, sentence_id), which have just one analysis left, with its hash
-- and either its number in `analyses` or its `chains`. `masks` and `edges` are the constraint sets', and `built` is
-- _inside of those edges.
CREATE MACRO _sole_trees(constraint_sets, masks, edges, built) AS TABLE
WITH RECURSIVE their_nodes AS MATERIALIZED (
    SELECT constraint_set, node FROM query_table(built) SEMI JOIN query_table(constraint_sets) USING (constraint_set)
),
complete AS MATERIALIZED (
    SELECT e.constraint_set, e.sentence_id, e.head, e.first, e.second, e.chain
    FROM query_table(edges) AS e
    SEMI JOIN their_nodes AS a ON a.constraint_set = e.constraint_set AND a.node = e.first
    SEMI JOIN their_nodes AS b ON b.constraint_set = e.constraint_set AND b.node = e.second
),
descent AS (
    FROM complete WHERE head = _top_node()
    UNION ALL
    SELECT e.*
    FROM (SELECT constraint_set, unnest([first, second]) AS head FROM descent)
    JOIN complete AS e USING (constraint_set, head)
),
listed AS MATERIALIZED (
    SELECT constraint_set, sentence_id, bit_position('1'::BIT, mask) AS analysis
    FROM query_table(masks)
    SEMI JOIN query_table(constraint_sets) USING (constraint_set)
),
their_chains AS MATERIALIZED (SELECT constraint_set, chain, hash FROM _chains_of_trees(constraint_sets, 'descent'))
SELECT constraint_set, analysis_hash, [analysis] AS analyses
FROM listed
JOIN _listed_hashes('listed') USING (sentence_id, analysis)
UNION ALL BY NAME
SELECT constraint_set, printf('%016x', bit_xor(hash)) AS analysis_hash, list_sort(list(chain)) AS chains
FROM their_chains
GROUP BY constraint_set;
