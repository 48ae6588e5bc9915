-- One row for each row of _replay_work: what a replay gives, with the `decisions` to carry, those `dropped`, and the
-- `trees` in `new` that are nearest to the accepted ones, the nearest first.
--
-- A decision is dropped when it stands in the way of the old tree, or when nothing would remain and the suggestion
-- contradicts it. What is carried can therefore always be met. The strict rule drops nothing.
CREATE MACRO _replay_plan(old, new, strict, manual_only, renames) AS TABLE
WITH old_work AS MATERIALIZED (FROM _replay_work(old, new)),

-- What the decisions leave.
old_decisions AS MATERIALIZED (FROM _replay_decisions('old_work', strict, manual_only)),
all_candidates AS NOT MATERIALIZED (FROM _candidates_of('old_decisions')),
restated AS MATERIALIZED (
    SELECT d.job, d.first_origin, t.*
    FROM _translate('old_decisions', 'all_candidates', renames, strict) AS t
    JOIN old_decisions AS d USING (item)
),
new_hits AS MATERIALIZED (FROM restated WHERE ids IS NOT NULL),
new_masks AS MATERIALIZED (FROM _masks('old_work', 'new_hits')),
new_edges AS MATERIALIZED (FROM _live_edges('old_work', 'new_hits')),
new_nodes AS MATERIALIZED (FROM _inside('new_edges')),
counts AS MATERIALIZED (FROM _count_left('new_masks', 'new_nodes')),

-- Where the accepted trees went. Most often one analysis is left and has the old hash, and no search is needed.
all_aims AS MATERIALIZED (
    SELECT row_number() OVER (ORDER BY w.job, w.analysis) AS aim, w.*, a.analysis_hash AS old_hash
    FROM (
        SELECT job, judged_in, sentence_id, unnest(analyses) AS analysis FROM old_work WHERE verdict = 'accepted'
    ) AS w
    JOIN _analyses AS a ON a.sentence_id = w.judged_in AND a.analysis = w.analysis
    WHERE w.sentence_id IS NOT NULL
),
lone_jobs AS MATERIALIZED (
    SELECT job, sentence_id FROM old_work JOIN counts USING (job) WHERE n = 1 AND len(analyses) = 1
),
unchanged AS MATERIALIZED (
    SELECT t.*
    FROM _sole_trees('lone_jobs', 'new_masks', 'new_edges', 'new_nodes') AS t
    JOIN all_aims AS a ON a.job = t.job AND a.old_hash = t.analysis_hash
),
old_aims AS MATERIALIZED (FROM all_aims ANTI JOIN unchanged USING (job)),
new_candidates AS MATERIALIZED (FROM _candidates_of('old_aims')),
old_trees AS (SELECT judged_in AS sentence_id, analysis FROM old_aims),
old_properties AS MATERIALIZED (
    SELECT row_number() OVER () AS item, a.aim, a.judged_in AS old_id, a.sentence_id, true AS value,
        p.* EXCLUDE (sentence_id)
    FROM _analysis_properties('old_trees') AS p
    JOIN old_aims AS a ON a.judged_in = p.sentence_id AND a.analysis = p.analysis
),
aim_properties AS MATERIALIZED (
    SELECT p.aim, p.old_id, p.token_start AS old_start, p.token_end AS old_end, t.*
    FROM _translate('old_properties', 'new_candidates', renames, strict) AS t
    JOIN old_properties AS p USING (item)
),
suggested AS MATERIALIZED (
    SELECT
        a.job, a.sentence_id, n.*,
        row_number() OVER (PARTITION BY a.job ORDER BY NOT n.is_exact, n.score DESC, aim) AS rank
    FROM _suggestions('old_aims', 'aim_properties', 'new_candidates', 'new_hits', 'new_masks', 'new_edges', strict) AS n
    JOIN old_aims AS a USING (aim)
),
nearest AS (
    SELECT
        job,
        bool_and(is_exact) AS all_exact,
        if(count(chains) > 0, count(DISTINCT analysis_hash), len(list_distinct(flatten(list(analyses))))) AS n_found,
        list({hash: analysis_hash, analyses: analyses, chains: chains} ORDER BY rank) AS trees
    FROM suggested
    GROUP BY job
    UNION ALL
    SELECT job, true, 1, [{hash: analysis_hash, analyses: analyses, chains: chains}] FROM unchanged
),

-- What has to go, and what is left then.
dropped AS MATERIALIZED (
    SELECT DISTINCT h.job, h.item, s.is_exact
    FROM new_hits AS h
    JOIN suggested AS s USING (job)
    LEFT JOIN counts AS c USING (job)
    WHERE NOT strict AND (s.is_exact OR s.rank = 1 AND coalesce(c.n, 0) = 0) AND list_has_any(s.ids, h.ids) <> h.value
),
eased_jobs AS MATERIALIZED (FROM old_work SEMI JOIN (FROM dropped WHERE is_exact) USING (job)),
eased_hits AS MATERIALIZED (FROM new_hits SEMI JOIN eased_jobs USING (job) ANTI JOIN dropped USING (item)),
eased_masks AS (FROM _masks('eased_jobs', 'eased_hits')),
eased_edges AS MATERIALIZED (FROM _live_edges('eased_jobs', 'eased_hits')),
eased_nodes AS (FROM _inside('eased_edges')),
-- Verdicts that no decisions sum up: rejections, and analyses picked by number. They hold until there are new analyses.
unsummed AS MATERIALIZED (
    SELECT job, judged_in AS old_id, sentence_id
    FROM old_work
    LEFT JOIN counts USING (job)
    WHERE verdict = 'rejected' OR NOT strict AND origin IN ('manual', 'adjudicated') AND n > len(analyses)
),
holding AS (SELECT job FROM unsummed ANTI JOIN _gained_analyses('unsummed') USING (job)),
outcomes AS MATERIALIZED (
    SELECT
        w.job, w.old_id, w.judged_in, w.sentence_id, w.is_first, w.annotator, n.trees,
        coalesce(n.all_exact, false) AS is_old_tree,
        is_old_tree AND h.job IS NOT NULL AS is_picked,
        CASE
            WHEN is_picked THEN n.n_found
            WHEN s.status IS DISTINCT FROM 'too_large' THEN coalesce(e.n, c.n, 0)
        END AS n_remaining,
        CASE
            WHEN w.verdict = 'rejected' THEN if(h.job IS NULL, 'reopened', 'rejected')
            WHEN w.sentence_id IS NULL THEN 'missing'
            WHEN w.verdict IS NULL THEN 'unfinished'
            WHEN s.status = 'too_large' THEN 'ambiguous'
            WHEN coalesce(s.n_analyses, 0) = 0 THEN 'unparsed'
            WHEN n_remaining = 0 THEN 'conflict'
            WHEN n.all_exact AND n.n_found = n_remaining THEN 'same'
            WHEN n_remaining = 1 THEN 'changed'
            ELSE 'ambiguous'
        END AS outcome
    FROM old_work AS w
    LEFT JOIN _sentences AS s USING (sentence_id)
    LEFT JOIN counts AS c USING (job)
    LEFT JOIN _count_left('eased_masks', 'eased_nodes') AS e USING (job)
    LEFT JOIN nearest AS n USING (job)
    LEFT JOIN holding AS h USING (job)
),

-- Why.
troubled AS MATERIALIZED (FROM outcomes WHERE outcome IN ('changed', 'ambiguous', 'conflict')),
differences AS MATERIALIZED (FROM _differences('suggested', 'aim_properties', 'new_candidates')),
sorted AS (
    SELECT
        job,
        list(decision ORDER BY item) FILTER (is_carried) AS decisions,
        list(decision ORDER BY item) FILTER (NOT is_carried) AS dropped
    FROM (
        SELECT
            r.job, r.item,
            struct_pack(r.kind, r.pattern, r.token_start, r.token_end, r.target, r.value, r.first_origin) AS decision,
            r.token_start IS DISTINCT FROM -1 AND r.item NOT IN (SELECT item FROM dropped)
                -- With no accepted tree to go by, at least leave out what nothing meets.
                AND (strict OR o.outcome NOT IN ('rejected', 'reopened', 'unfinished') OR NOT r.value
                    OR r.ids IS DISTINCT FROM [])
                AS is_carried
        FROM restated AS r
        JOIN outcomes AS o USING (job)
    )
    GROUP BY job
)
SELECT o.* RENAME (sentence_id AS new_id), s.decisions, s.dropped, x.* EXCLUDE (job)
FROM outcomes AS o
LEFT JOIN sorted AS s USING (job)
LEFT JOIN _causes(old, new, 'troubled', 'old_decisions', 'new_hits', 'new_candidates', 'differences') AS x USING (job);
