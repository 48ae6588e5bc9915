-- For each of singling_targets that still has rivals, the answer that keeps its analyses and leaves the fewest others.
-- Of equally good ones, take a yes, since it says more to the next grammar, and a kind that FFTB can read.
WITH their_hits AS MATERIALIZED (FROM _hits('singling_constraints', 'singling_known')),
holding AS (SELECT job, id, count(*) AS n FROM (SELECT job, unnest(ids) AS id FROM singling_truths) GROUP BY ALL)
SELECT c.job, c.kind, c.pattern, c.token_start, c.token_end, c.target, h.n IS NOT NULL AS value
FROM _candidate_counts('singling_targets', 'their_hits', 'singling_known') AS c
JOIN singling_targets AS t USING (job)
LEFT JOIN holding AS h USING (job, id)
WHERE coalesce(h.n, 0) IN (0, len(t.analyses))
QUALIFY 1 = row_number() OVER (
    PARTITION BY c.job
    ORDER BY
        c.kind = 'semantic' OR c.tier > 1 OR c.pattern LIKE '%@?',
        if(value, c.n_analyses, c.n_remaining - c.n_analyses),
        NOT value,
        c.kind IN ('constituent', 'lexical-entry', 'chain'),
        c.tier,
        c.id
);
