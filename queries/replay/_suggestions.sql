-- One row for each of `accepted_trees` (accepted_tree, constraint_set, sentence_id, old_hash): the new analysis nearest
-- to an accepted one. `properties` are the accepted analysis's, from _translate. A new one gains for each of them that
-- it has, and loses as much for each other; the restated `decisions` break ties. It `is_exact` if it has all of them
-- and no others, or the same hash. Of a constraint set's rows, the nearest has the `rank` 1.
--
-- What the decisions leave is searched first, since it is small and mostly holds the old tree.
-- Failing that, and unless `strict`, all the analyses are: it may be a decision that is out of date.
CREATE MACRO _suggestions(accepted_trees, properties, known, decisions, remaining, strict) AS TABLE
WITH checked AS MATERIALIZED (
    FROM query_table(decisions) SEMI JOIN query_table(accepted_trees) USING (constraint_set) WHERE ids IS NOT NULL
),
satisfiable_sets AS MATERIALIZED (
    SELECT DISTINCT constraint_set, sentence_id
    FROM query_table(accepted_trees)
    SEMI JOIN (FROM query_table(remaining) WHERE n > 0) USING (constraint_set)
),
left_masks AS (FROM _masks('satisfiable_sets', 'checked')),
-- _remaining_after has compared a forest's one tree with the one accepted. If a property is gone too, it is not exact.
promising_sets AS MATERIALIZED (
    FROM satisfiable_sets
    ANTI JOIN (
        SELECT constraint_set
        FROM query_table(accepted_trees)
        SEMI JOIN (FROM query_table(properties) WHERE ids = []) USING (accepted_tree)
        SEMI JOIN (FROM query_table(remaining) WHERE is_compared) USING (constraint_set)
        WHERE NOT strict
    ) USING (constraint_set)
),
left_chains AS (FROM _live_chains('promising_sets', 'checked')),
shared AS (SELECT DISTINCT accepted_tree, unnest(ids) AS id FROM query_table(properties)),
hints AS (
    SELECT constraint_set, id, sign(sum(if(value, 1, -1))) AS hint
    FROM (SELECT constraint_set, value, unnest(ids) AS id FROM checked)
    GROUP BY ALL
),
gains AS MATERIALIZED (
    SELECT
        a.accepted_tree, a.constraint_set, c.id, c.context,
        if(s.id IS NULL, -1, 1) * _weight(c.kind)::BIGINT * _gain_per_weight() + coalesce(h.hint, 0) AS gain,
        coalesce(round(w.weight * _score_per_log_odds()), 0)::BIGINT AS tiebreak
    FROM query_table(accepted_trees) AS a
    JOIN query_table(known) AS c USING (sentence_id)
    LEFT JOIN shared AS s ON s.accepted_tree = a.accepted_tree AND s.id = c.id
    LEFT JOIN hints AS h ON h.constraint_set = a.constraint_set AND h.id = c.id
    LEFT JOIN _candidate_weights(accepted_trees) AS w ON w.sentence_id = a.sentence_id AND w.id = c.id
),
perfect AS MATERIALIZED (
    SELECT accepted_tree, a.old_hash, if(bool_or(p.has_moved), NULL, sum(_weight(p.kind))) AS best
    FROM query_table(properties) AS p
    JOIN query_table(accepted_trees) AS a USING (accepted_tree)
    GROUP BY accepted_tree, a.old_hash
),
among_remaining AS MATERIALIZED (
    SELECT n.*, _is_exact(n, p) AS is_exact
    FROM _nearest(accepted_trees, 'gains', 'left_masks', 'left_chains') AS n
    JOIN perfect AS p USING (accepted_tree)
),
unfound AS MATERIALIZED (
    FROM query_table(accepted_trees) ANTI JOIN (FROM among_remaining WHERE is_exact) USING (accepted_tree)
    WHERE NOT strict
),
unfound_sets AS MATERIALIZED (SELECT DISTINCT constraint_set, sentence_id FROM unfound),
no_matched AS (FROM checked LIMIT 0),
all_masks AS (FROM _masks('unfound_sets', 'no_matched')),
all_chains AS (FROM _live_chains('unfound_sets', 'no_matched')),
among_all AS (
    SELECT n.*, _is_exact(n, p) AS is_exact
    FROM _nearest('unfound', 'gains', 'all_masks', 'all_chains') AS n
    JOIN perfect AS p USING (accepted_tree)
)
SELECT
    a.constraint_set, a.sentence_id, n.*,
    row_number() OVER (PARTITION BY a.constraint_set ORDER BY NOT n.is_exact, n.score DESC, accepted_tree) AS rank
FROM (FROM among_remaining ANTI JOIN unfound USING (accepted_tree) UNION ALL BY NAME FROM among_all) AS n
JOIN query_table(accepted_trees) AS a USING (accepted_tree);
