-- The rows of _chains for `trees` (constraint_set, chain), whose sentences are in `constraint_sets`. DuckDB cannot
-- estimate what a recursion gives, and would hash all the chains of the store. The coalesce keeps it from that.
CREATE MACRO _chains_of_trees(constraint_sets, trees) AS TABLE
SELECT j.constraint_set, c.*
FROM _chains AS c
JOIN query_table(constraint_sets) AS j USING (sentence_id)
WHERE coalesce((j.constraint_set, c.chain) IN (SELECT constraint_set, chain FROM query_table(trees)), false);
