-- Work out the candidates of the forests just loaded, whose chains are still in _given.
CREATE OR REPLACE TEMPORARY TABLE forest_candidates AS
WITH new_edges AS MATERIALIZED (SELECT sentence_id AS constraint_set, * FROM _edges WHERE sentence_id >= $first),
held AS (SELECT chain AS holder, * FROM _given),
properties AS (
    SELECT p.*, t.n_trees
    FROM _chain_properties('held') AS p
    JOIN _chain_trees('new_edges') AS t ON t.sentence_id = p.sentence_id AND t.chain = p.holder
)
FROM _merge_properties('properties');
