-- One row for each chain of the best tree of each constraint set whose `edges` hold any, with that tree's `score`: the
-- highest total gain. `edges` has (constraint_set, head, level, first, second, chain, gain). This is _inside with max
-- for sum and plus for times, followed by a walk down the winners. Of equal trees, the one with the earlier edges wins.
--
-- An edge's chain and daughters are the three digits of one number, in base `radix`. With the score before them, one
-- maximum finds a node's score and its winning edge together.
CREATE MACRO _best_trees(edges) AS TABLE
WITH RECURSIVE work AS MATERIALIZED (
    SELECT constraint_set::BIGINT AS constraint_set, head, level, first, second, chain, gain FROM query_table(edges)
),
sizes AS MATERIALIZED (
    SELECT max(level) AS n_levels, greatest(max(head), max(first), max(second), max(chain))::BIGINT + 2 AS radix
    FROM work
),
best (constraint_set, node, level, score, winner) USING KEY (constraint_set, node) AS (
    SELECT constraint_set, _no_daughter(), 0, 0::BIGINT, 0::HUGEINT
    FROM (SELECT DISTINCT constraint_set FROM work WHERE first = _no_daughter() UNION ALL SELECT _pacing_set())
    UNION ALL
    (
        WITH round AS MATERIALIZED (
            SELECT level + 1 AS level, radix FROM best, sizes WHERE constraint_set = _pacing_set() AND level < n_levels
        ),
        due AS MATERIALIZED (FROM work WHERE level = (SELECT level FROM round)),
        begun AS MATERIALIZED (
            SELECT e.* REPLACE (e.gain + a.score AS gain)
            FROM due AS e
            JOIN recurring.best AS a ON a.constraint_set = e.constraint_set AND a.node = e.first
        ),
        complete AS MATERIALIZED (
            SELECT e.* REPLACE (e.gain + b.score AS gain)
            FROM begun AS e
            JOIN recurring.best AS b ON b.constraint_set = e.constraint_set AND b.node = e.second
        )
        SELECT
            constraint_set, head, level, max(gain),
            max((gain::HUGEINT * radix - (chain + 1)) * (radix * radix) - ((first + 1) * radix + second + 1))
        FROM complete, (SELECT radix FROM round)
        GROUP BY constraint_set, head, level
        UNION ALL
        SELECT _pacing_set(), level, level, 0, 0 FROM round
    )
),
descent (constraint_set, score, chain, daughters) AS (
    SELECT constraint_set, score, _no_chain(), [node] FROM best WHERE node = _top_node()
    UNION ALL
    SELECT
        constraint_set, score, (digits // (radix * radix) - 1)::INTEGER,
        [digits // radix % radix - 1, digits % radix - 1]::INTEGER[]
    FROM (
        SELECT above.constraint_set, above.score, radix, b.score::HUGEINT * radix * radix * radix - b.winner AS digits
        FROM (SELECT constraint_set, score, unnest(daughters) AS node FROM descent) AS above
        JOIN best AS b USING (constraint_set, node)
        CROSS JOIN sizes
        WHERE node > _no_daughter()
    )
)
SELECT constraint_set, score, chain FROM descent WHERE chain > _no_chain();
