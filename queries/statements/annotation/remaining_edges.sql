-- The edges of one sentence's forest that an annotator's decisions leave, daughters first.
WITH one_set AS (SELECT 0 AS constraint_set, $sentence::BIGINT AS sentence_id),
one_matched AS MATERIALIZED (FROM _own_constraints($sentence, $annotator))
SELECT head, level, first, second, chain
FROM _live_edges('one_set', 'one_matched')
ORDER BY level, head, chain, first, second;
