-- One row for each of `jobs` (job, sentence_id), with the number of analyses that its `constraints` leave.
-- `mask` says which they are, except in a forest.
CREATE MACRO _count_remaining(jobs, constraints) AS TABLE
WITH job_candidates AS (FROM _candidates_of(constraints)),
job_hits AS MATERIALIZED (FROM _hits(constraints, 'job_candidates')),
job_masks AS MATERIALIZED (FROM _masks(jobs, 'job_hits')),
job_edges AS MATERIALIZED (FROM _live_edges(jobs, 'job_hits')),
job_nodes AS (FROM _inside('job_edges'))
SELECT j.job, j.sentence_id, CASE WHEN s.n_analyses IS NOT NULL THEN coalesce(c.n, 0) END AS n_remaining, m.mask
FROM query_table(jobs) AS j
JOIN _sentences AS s USING (sentence_id)
LEFT JOIN job_masks AS m USING (job)
LEFT JOIN _count_left('job_masks', 'job_nodes') AS c USING (job);
