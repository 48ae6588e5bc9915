-- One row for each of `pairs`, from _diff_pairs, whose trees can be compared, and whether they are `different`.
-- The `basis` is 'accepted' where `old` has an accepted tree, and 'top' where both sides are ranked lists or
-- unambiguous. `old_analysis` and `new_analysis` stand for the two sides; in a forest, `new_chains` may instead.
CREATE MACRO _diff_trees(old, new, pairs) AS TABLE
WITH chosen AS MATERIALIZED (
    SELECT sentence_id, annotator, origin, list(analysis_hash) AS hashes, min(analysis) AS analysis
    FROM accepted
    WHERE sentence_id IN (SELECT unnest([old_id, new_id]) FROM query_table(pairs))
    GROUP BY ALL
),
comparable AS MATERIALIZED (FROM query_table(pairs) WHERE old_held > 0 AND old_formalism = new_formalism),
-- A replayed verdict is no news, so that a diff is the same before and after a replay.
new_verdicts AS MATERIALIZED (
    SELECT sentence_id, annotator, coalesce(c.hashes, []) AS hashes, c.analysis
    FROM _states AS w
    LEFT JOIN chosen AS c USING (sentence_id, annotator)
    WHERE w.origin <> 'replayed' AND (w.verdict = 'rejected' OR c.hashes IS NOT NULL)
),
everyone AS (
    SELECT sentence_id, flatten(list(hashes)) AS hashes, arg_min(analysis, annotator) AS analysis
    FROM new_verdicts
    GROUP BY sentence_id
),
by_person AS (
    SELECT
        p.old_id, p.new_id, o.annotator, o.analysis AS old_analysis,
        NOT coalesce(list_has_any(o.hashes, coalesce(own.hashes, e.hashes)), r.is_old_tree, false) AS different,
        if(e.hashes IS NULL, r.trees[1].analyses[1], coalesce(own.analysis, e.analysis)) AS new_analysis,
        if(e.hashes IS NULL, r.trees[1].chains, NULL) AS new_chains
    FROM comparable AS p
    JOIN chosen AS o ON o.sentence_id = p.old_id
    LEFT JOIN new_verdicts AS own ON own.sentence_id = p.new_id AND own.annotator = o.annotator
    LEFT JOIN everyone AS e ON e.sentence_id = p.new_id
    LEFT JOIN _replay_plan(old, new, false, false, NULL) AS r ON r.old_id = p.old_id AND r.annotator = o.annotator
    -- Thinning leaves a rejected sentence no analyses.
    WHERE p.new_held > 0 OR p.is_parsed AND e.hashes IS NOT NULL
),
unjudged AS MATERIALIZED (
    SELECT old_id, new_id
    FROM comparable
    WHERE (old_packing = 'list' OR old_held = 1) AND (new_packing = 'list' OR new_held = 1)
        AND old_id NOT IN (SELECT sentence_id FROM chosen)
)
SELECT old_id, new_id, 'accepted' AS basis, different, old_analysis, new_analysis, new_chains
FROM by_person
QUALIFY row_number() OVER (PARTITION BY old_id ORDER BY different DESC, annotator) = 1
UNION ALL
SELECT old_id, new_id, 'top', o.analysis_hash <> n.analysis_hash, 1, 1, NULL
FROM unjudged
JOIN _analyses AS o ON o.sentence_id = old_id AND o.analysis = 1
JOIN _analyses AS n ON n.sentence_id = new_id AND n.analysis = 1;
