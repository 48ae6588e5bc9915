-- How many analyses the stated_decisions of each of stated_sets (constraint_set, sentence_id) leave.
WITH stated AS MATERIALIZED (SELECT NULL::INTEGER AS target, * FROM stated_decisions)
SELECT constraint_set, coalesce(n_remaining, 0)
FROM _count_remaining('stated_sets', 'stated');
