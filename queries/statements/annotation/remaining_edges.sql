-- The edges of one sentence's forest that an annotator's decisions leave, daughters first.
WITH one_job AS (SELECT 0 AS job, $sentence::BIGINT AS sentence_id),
one_hits AS MATERIALIZED (FROM _own_hits($sentence, $annotator))
SELECT head, level, first, second, chain
FROM _live_edges('one_job', 'one_hits')
ORDER BY level, head, chain, first, second;
