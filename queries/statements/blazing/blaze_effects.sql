-- For each of the sentences $ids: its analyses and how many blaze_constraints leave, and likewise its discriminants.
WITH blaze_sets AS MATERIALIZED (SELECT DISTINCT constraint_set, sentence_id FROM blaze_constraints),
their_candidates AS MATERIALIZED (FROM _candidates WHERE sentence_id IN (SELECT unnest($ids::BIGINT[]))),
their_matched AS MATERIALIZED (FROM _matching_candidates('blaze_constraints', 'their_candidates')),
offered AS (SELECT sentence_id, count(*) AS n FROM their_candidates WHERE asked GROUP BY sentence_id),
left_open AS (
    SELECT sentence_id, count(*) AS n
    FROM _candidate_counts('blaze_sets', 'their_matched', 'their_candidates')
    GROUP BY sentence_id
)
SELECT
    s.sentence_id,
    s.n_analyses,
    coalesce(r.n_remaining, s.n_analyses),
    coalesce(o.n, 0),
    coalesce(if(r.constraint_set IS NULL, o.n, l.n), 0)
FROM _sentences AS s
LEFT JOIN offered AS o USING (sentence_id)
LEFT JOIN left_open AS l USING (sentence_id)
LEFT JOIN _count_remaining('blaze_sets', 'blaze_constraints') AS r USING (sentence_id)
WHERE sentence_id IN (SELECT unnest($ids::BIGINT[]))
ORDER BY sentence_id;
