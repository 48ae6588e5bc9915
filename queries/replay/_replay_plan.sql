-- One row for each sentence of version `old` and each annotator who has work on it: what a replay onto `new` gives,
-- with the `decisions` to carry and the `trees` in `new` that are nearest to the accepted ones, the nearest first.
CREATE MACRO _replay_plan(old, new, strict) AS TABLE
WITH the_versions AS (SELECT _known_version(old) AS old_version, _known_version(new) AS new_version),
old_work AS MATERIALIZED (
    SELECT
        w.entry_id AS job, s.sentence_id AS old_id, m.new_id AS sentence_id, m.is_first,
        w.annotator, w.verdict, w.analyses
    FROM the_versions AS v
    JOIN _sentences AS s ON s.version = v.old_version
    JOIN _states AS w USING (sentence_id)
    LEFT JOIN _matches('the_versions') AS m ON m.old_id = s.sentence_id
),
unchanged_choices AS (
    SELECT w.job
    FROM old_work AS w
    JOIN _sentences AS o ON o.sentence_id = w.old_id
    JOIN _sentences AS n ON n.sentence_id = w.sentence_id
    WHERE o.packing = 'choices' AND o.hashes = n.hashes
),
carried AS MATERIALIZED (
    SELECT w.job, w.sentence_id, d.* EXCLUDE (sentence_id, annotator)
    FROM old_work AS w
    JOIN _binding AS d ON d.sentence_id = w.old_id AND d.annotator = w.annotator
    -- The strict rule is FFTB's, which drops the semantic decisions of classic profiles.
    WHERE w.sentence_id IS NOT NULL AND NOT (strict AND d.kind = 'semantic' AND d.first_origin <> 'manual')
        -- The name of an alternative means something only where the analyses are the very same.
        AND (d.kind <> 'choice' OR w.job IN (FROM unchanged_choices))
),
new_candidates AS MATERIALIZED (FROM _candidates_of('old_work')),
new_hits AS MATERIALIZED (FROM _hits('carried', 'new_candidates')),
new_masks AS MATERIALIZED (FROM _masks('old_work', 'new_hits')),
new_edges AS MATERIALIZED (FROM _live_edges('old_work', 'new_hits')),
counts AS (
    SELECT job, bit_count(mask)::HUGEINT AS n FROM new_masks
    UNION ALL
    SELECT job, n FROM _inside('new_edges') WHERE node = 0
),
old_aims AS MATERIALIZED (
    SELECT (job << 20) + analysis AS aim, *
    FROM (SELECT job, old_id, sentence_id, unnest(analyses) AS analysis FROM old_work WHERE verdict = 'accepted')
),
old_trees AS (SELECT old_id AS sentence_id, analysis FROM old_aims),
old_properties AS MATERIALIZED (
    SELECT a.aim, p.*
    FROM _analysis_properties('old_trees') AS p
    JOIN old_aims AS a ON a.old_id = p.sentence_id AND a.analysis = p.analysis
),
nearest AS (
    SELECT
        a.job,
        bool_and(n.is_exact) AS all_exact,
        if(count(n.chains) > 0, count(DISTINCT n.analysis_hash), len(list_distinct(flatten(list(n.analyses)))))
            AS n_found,
        list({hash: n.analysis_hash, analyses: n.analyses, chains: n.chains} ORDER BY NOT n.is_exact, n.score DESC, aim)
            AS trees
    FROM _nearest('old_aims', 'old_properties', 'new_candidates', 'new_masks', 'new_edges') AS n
    JOIN old_aims AS a USING (aim)
    GROUP BY a.job
),
rejections AS (FROM old_work WHERE verdict = 'rejected'),
carried_lists AS (
    SELECT
        job,
        list(struct_pack(kind, pattern, token_start, token_end, target, value, first_origin) ORDER BY entry_id)
            AS decisions
    FROM carried
    GROUP BY job
)
SELECT
    w.job, w.old_id, w.sentence_id AS new_id, w.is_first, w.annotator,
    CASE WHEN s.status IS DISTINCT FROM 'too_large' THEN coalesce(c.n, 0) END AS n_remaining,
    CASE
        WHEN w.verdict = 'rejected' THEN if(g.job IS NULL, 'rejected', 'reopened')
        WHEN w.sentence_id IS NULL THEN 'missing'
        WHEN w.verdict IS NULL THEN 'unfinished'
        WHEN s.status = 'too_large' THEN 'ambiguous'
        WHEN coalesce(s.n_analyses, 0) = 0 THEN 'unparsed'
        WHEN n_remaining = 0 THEN 'conflict'
        WHEN n.all_exact AND n.n_found = n_remaining THEN 'same'
        WHEN n_remaining = 1 THEN 'changed'
        ELSE 'ambiguous'
    END AS outcome,
    n.trees,
    d.decisions
FROM old_work AS w
LEFT JOIN _sentences AS s USING (sentence_id)
LEFT JOIN counts AS c USING (job)
LEFT JOIN nearest AS n USING (job)
LEFT JOIN _gained_analyses('rejections') AS g USING (job)
LEFT JOIN carried_lists AS d USING (job);
