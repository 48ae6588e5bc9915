-- How many analyses of each of the sentences $ids the decisions in stated_decisions leave.
WITH stated_sets AS MATERIALIZED (SELECT id AS constraint_set, id AS sentence_id FROM unnest($ids::BIGINT[]) AS t(id)),
stated AS MATERIALIZED (SELECT sentence_id AS constraint_set, NULL::INTEGER AS target, * FROM stated_decisions)
SELECT sentence_id, n_remaining
FROM _count_remaining('stated_sets', 'stated');
