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
    SELECT d.constraint_set, d.first_origin, t.*
    FROM _translate('old_decisions', 'all_candidates', renames, strict) AS t
    JOIN old_decisions AS d USING (item)
),
new_matched AS MATERIALIZED (FROM restated WHERE ids IS NOT NULL),
new_masks AS MATERIALIZED (FROM _masks('old_work', 'new_matched')),
new_edges AS MATERIALIZED (FROM _live_edges('old_work', 'new_matched')),
new_nodes AS MATERIALIZED (FROM _inside('new_edges')),
counts AS MATERIALIZED (FROM _count_left('new_masks', 'new_nodes')),

-- Where the accepted trees went. Most often one analysis is left and has the old hash, and no search is needed.
all_accepted_trees AS MATERIALIZED (
    SELECT row_number() OVER (ORDER BY w.constraint_set, w.analysis) AS accepted_tree, w.*, a.analysis_hash AS old_hash
    FROM (
        SELECT constraint_set, judged_in, sentence_id, unnest(analyses) AS analysis
        FROM old_work
        WHERE verdict = 'accepted'
    ) AS w
    JOIN _analyses AS a ON a.sentence_id = w.judged_in AND a.analysis = w.analysis
    WHERE w.sentence_id IS NOT NULL
),
lone_sets AS MATERIALIZED (
    SELECT constraint_set, sentence_id
    FROM old_work
    JOIN counts USING (constraint_set)
    WHERE n = 1 AND len(analyses) = 1
),
unchanged AS MATERIALIZED (
    SELECT t.*
    FROM _sole_trees('lone_sets', 'new_masks', 'new_edges', 'new_nodes') AS t
    JOIN all_accepted_trees AS a ON a.constraint_set = t.constraint_set AND a.old_hash = t.analysis_hash
),
old_accepted_trees AS MATERIALIZED (FROM all_accepted_trees ANTI JOIN unchanged USING (constraint_set)),
new_candidates AS MATERIALIZED (FROM _candidates_of('old_accepted_trees')),
old_trees AS (SELECT judged_in AS sentence_id, analysis FROM old_accepted_trees),
old_properties AS MATERIALIZED (
    SELECT row_number() OVER () AS item, a.accepted_tree, a.judged_in AS old_id, a.sentence_id, true AS value,
        p.* EXCLUDE (sentence_id)
    FROM _analysis_properties('old_trees') AS p
    JOIN old_accepted_trees AS a ON a.judged_in = p.sentence_id AND a.analysis = p.analysis
),
accepted_tree_properties AS MATERIALIZED (
    SELECT p.accepted_tree, p.old_id, p.token_start AS old_start, p.token_end AS old_end, t.*
    FROM _translate('old_properties', 'new_candidates', renames, strict) AS t
    JOIN old_properties AS p USING (item)
),
suggested AS MATERIALIZED (
    SELECT
        a.constraint_set, a.sentence_id, n.*,
        row_number() OVER (PARTITION BY a.constraint_set ORDER BY NOT n.is_exact, n.score DESC, accepted_tree) AS rank
    FROM _suggestions('old_accepted_trees', 'accepted_tree_properties', 'new_candidates', 'new_matched', 'new_masks', 'new_edges', strict) AS n
    JOIN old_accepted_trees AS a USING (accepted_tree)
),
nearest AS (
    SELECT
        constraint_set,
        bool_and(is_exact) AS all_exact,
        if(count(chains) > 0, count(DISTINCT analysis_hash), len(list_distinct(flatten(list(analyses))))) AS n_found,
        list({hash: analysis_hash, analyses: analyses, chains: chains} ORDER BY rank) AS trees
    FROM suggested
    GROUP BY constraint_set
    UNION ALL
    SELECT constraint_set, true, 1, [{hash: analysis_hash, analyses: analyses, chains: chains}] FROM unchanged
),

-- What has to go, and what is left then.
dropped AS MATERIALIZED (
    SELECT DISTINCT h.constraint_set, h.item, s.is_exact
    FROM new_matched AS h
    JOIN suggested AS s USING (constraint_set)
    LEFT JOIN counts AS c USING (constraint_set)
    WHERE NOT strict AND (s.is_exact OR s.rank = 1 AND coalesce(c.n, 0) = 0) AND list_has_any(s.ids, h.ids) <> h.value
),
after_drop_sets AS MATERIALIZED (FROM old_work SEMI JOIN (FROM dropped WHERE is_exact) USING (constraint_set)),
after_drop_matched AS MATERIALIZED (
    FROM new_matched SEMI JOIN after_drop_sets USING (constraint_set) ANTI JOIN dropped USING (item)
),
after_drop_masks AS (FROM _masks('after_drop_sets', 'after_drop_matched')),
after_drop_edges AS MATERIALIZED (FROM _live_edges('after_drop_sets', 'after_drop_matched')),
after_drop_nodes AS (FROM _inside('after_drop_edges')),
-- Verdicts that no decisions sum up: rejections, and analyses picked by number. They hold until there are new analyses.
verdicts_without_decisions AS MATERIALIZED (
    SELECT constraint_set, judged_in AS old_id, sentence_id
    FROM old_work
    LEFT JOIN counts USING (constraint_set)
    WHERE verdict = 'rejected' OR NOT strict AND origin IN ('manual', 'adjudicated') AND n > len(analyses)
),
holding AS (
    SELECT constraint_set
    FROM verdicts_without_decisions ANTI JOIN _gained_analyses('verdicts_without_decisions') USING (constraint_set)
),
outcomes AS MATERIALIZED (
    SELECT
        w.constraint_set, w.old_id, w.judged_in, w.sentence_id, w.is_first, w.annotator, w.is_ruling, n.trees,
        coalesce(n.all_exact, false) AS is_old_tree,
        is_old_tree AND h.constraint_set IS NOT NULL AS is_picked,
        CASE
            WHEN is_picked THEN n.n_found
            WHEN s.status IS DISTINCT FROM 'too_large' THEN coalesce(e.n, c.n, 0)
        END AS n_remaining,
        CASE
            WHEN w.verdict = 'rejected' THEN if(h.constraint_set IS NULL, 'reopened', 'rejected')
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
    LEFT JOIN counts AS c USING (constraint_set)
    LEFT JOIN _count_left('after_drop_masks', 'after_drop_nodes') AS e USING (constraint_set)
    LEFT JOIN nearest AS n USING (constraint_set)
    LEFT JOIN holding AS h USING (constraint_set)
),

-- Why.
troubled AS MATERIALIZED (FROM outcomes WHERE outcome IN ('changed', 'ambiguous', 'conflict')),
differences AS MATERIALIZED (FROM _differences('suggested', 'accepted_tree_properties', 'new_candidates')),
sorted AS (
    SELECT
        constraint_set,
        list(decision ORDER BY item) FILTER (is_carried) AS decisions,
        list(decision ORDER BY item) FILTER (NOT is_carried) AS dropped
    FROM (
        SELECT
            r.constraint_set, r.item,
            struct_pack(r.kind, r.pattern, r.token_start, r.token_end, r.target, r.value, r.first_origin) AS decision,
            r.token_start IS DISTINCT FROM -1 AND r.item NOT IN (SELECT item FROM dropped)
                -- With no accepted tree to go by, at least leave out what nothing meets.
                AND (strict OR o.outcome NOT IN ('rejected', 'reopened', 'unfinished') OR NOT r.value
                    OR r.ids IS DISTINCT FROM [])
                AS is_carried
        FROM restated AS r
        JOIN outcomes AS o USING (constraint_set)
    )
    GROUP BY constraint_set
)
SELECT o.* RENAME (sentence_id AS new_id), s.decisions, s.dropped, x.* EXCLUDE (constraint_set)
FROM outcomes AS o
LEFT JOIN sorted AS s USING (constraint_set)
LEFT JOIN _causes(old, new, 'troubled', 'old_decisions', 'new_matched', 'new_candidates', 'differences') AS x USING (constraint_set);
