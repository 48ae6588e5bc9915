-- For each of wanted_analyses that still has rivals, the answer that keeps its analyses and leaves the fewest others.
-- Of equally good ones, take a yes, since it says more to the next grammar, and a kind that FFTB can read.
WITH their_matched AS MATERIALIZED (FROM _matching_candidates('constraints_so_far', 'wanted_candidates')),
holding AS (
    SELECT constraint_set, id, count(*) AS n
    FROM (SELECT constraint_set, unnest(ids) AS id FROM wanted_properties) GROUP BY ALL
)
SELECT c.constraint_set, c.kind, c.pattern, c.token_start, c.token_end, c.target, h.n IS NOT NULL AS value
FROM _candidate_counts('wanted_analyses', 'their_matched', 'wanted_candidates') AS c
JOIN wanted_analyses AS t USING (constraint_set)
LEFT JOIN holding AS h USING (constraint_set, id)
WHERE coalesce(h.n, 0) IN (0, len(t.analyses))
QUALIFY 1 = row_number() OVER (
    PARTITION BY c.constraint_set
    ORDER BY
        c.kind = 'semantic' OR c.tier > 1 OR c.pattern LIKE '%@?',
        if(value, c.n_analyses, c.n_remaining - c.n_analyses),
        NOT value,
        c.kind IN ('constituent', 'lexical-entry', 'chain'),
        c.tier,
        c.id
);
