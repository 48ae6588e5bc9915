-- Store the staged candidates, and each chain with the ids of those that it has.
INSERT INTO _candidates BY NAME
SELECT * EXCLUDE (holders) FROM forest_candidates ORDER BY sentence_id, id;

INSERT INTO _chains BY NAME
WITH held AS (SELECT sentence_id, unnest(holders) AS chain, id FROM forest_candidates)
SELECT c.*, coalesce(h.ids, []) AS candidates
FROM _given AS c
LEFT JOIN (SELECT sentence_id, chain, list_sort(list(id)) AS ids FROM held GROUP BY ALL) AS h
    USING (sentence_id, chain)
ORDER BY sentence_id, chain;

DROP TABLE forest_candidates;
