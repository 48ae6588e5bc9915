-- For each tree of logged_chains (tree, sentence_id, hash), the edges of the forest that it may use, daughters first.
WITH trees AS (SELECT DISTINCT tree, sentence_id FROM logged_chains),
usable AS (
    SELECT tree, sentence_id, chain FROM _chains JOIN logged_chains USING (sentence_id, hash)
    UNION
    SELECT tree, sentence_id, chain FROM _chains JOIN trees USING (sentence_id) WHERE len(labels) = 0
    UNION
    SELECT tree, sentence_id, _no_chain() FROM trees
)
SELECT u.tree, e.head, e.level, e.first, e.second, c.token_start, c.token_end, c.splits, c.labels, c.word, c.type
FROM usable AS u
JOIN _edges AS e USING (sentence_id, chain)
LEFT JOIN _chains AS c USING (sentence_id, chain)
ORDER BY u.tree, e.level, e.head, e.chain;
