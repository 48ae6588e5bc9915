-- For each of the sentences $ids: its analyses and how many blaze_constraints leave, and likewise its discriminants.
WITH blaze_jobs AS MATERIALIZED (SELECT DISTINCT job, sentence_id FROM blaze_constraints),
their_candidates AS MATERIALIZED (FROM _candidates WHERE sentence_id IN (SELECT unnest($ids::BIGINT[]))),
their_hits AS MATERIALIZED (FROM _hits('blaze_constraints', 'their_candidates')),
offered AS (SELECT sentence_id, count(*) AS n FROM their_candidates WHERE asked GROUP BY sentence_id),
left_open AS (
    SELECT sentence_id, count(*) AS n
    FROM _candidate_counts('blaze_jobs', 'their_hits', 'their_candidates')
    GROUP BY sentence_id
)
SELECT
    s.sentence_id,
    s.n_analyses,
    coalesce(r.n_remaining, s.n_analyses),
    coalesce(o.n, 0),
    coalesce(if(r.job IS NULL, o.n, l.n), 0)
FROM _sentences AS s
LEFT JOIN offered AS o USING (sentence_id)
LEFT JOIN left_open AS l USING (sentence_id)
LEFT JOIN _count_remaining('blaze_jobs', 'blaze_constraints') AS r USING (sentence_id)
WHERE sentence_id IN (SELECT unnest($ids::BIGINT[]))
ORDER BY sentence_id;
