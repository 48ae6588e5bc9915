-- One row for each constraint set whose `edges` hold a tree: the highest total gain, and the chains of the tree that
-- has it. `edges` has (constraint_set, head, level, first, second, chain, gain). This is _inside with max for sum and
-- plus for times, followed by a walk down the winners. Of equal trees, the one with the earlier edges wins.
CREATE MACRO _best_trees(edges) AS TABLE
WITH RECURSIVE work AS MATERIALIZED (
    SELECT constraint_set::BIGINT AS constraint_set, head, level, first, second, chain, gain FROM query_table(edges)
    UNION ALL
    SELECT _pacing_set(), level, level, _no_daughter(), _no_daughter(), _no_chain(), 0
    FROM (SELECT unnest(generate_series(1, max(level)))::INTEGER AS level FROM query_table(edges))
),
best (constraint_set, node, level, score) USING KEY (constraint_set, node) AS (
    SELECT DISTINCT constraint_set, _no_daughter(), 0, 0::BIGINT FROM work
    UNION ALL
    (
        WITH due AS MATERIALIZED (FROM work SEMI JOIN (SELECT DISTINCT level + 1 AS level FROM best) USING (level)),
        begun AS MATERIALIZED (
            SELECT e.*, a.score
            FROM due AS e
            JOIN recurring.best AS a ON a.constraint_set = e.constraint_set AND a.node = e.first
        )
        SELECT e.constraint_set, e.head, e.level, max(e.gain + e.score + b.score)::BIGINT
        FROM begun AS e
        JOIN recurring.best AS b ON b.constraint_set = e.constraint_set AND b.node = e.second
        GROUP BY ALL
    )
),
winners AS MATERIALIZED (
    SELECT e.constraint_set, e.head, h.score, unnest(min({chain: e.chain, first: e.first, second: e.second}))
    FROM work AS e
    JOIN best AS h ON h.constraint_set = e.constraint_set AND h.node = e.head
    LEFT JOIN best AS a ON a.constraint_set = e.constraint_set AND a.node = e.first
    LEFT JOIN best AS b ON b.constraint_set = e.constraint_set AND b.node = e.second
    WHERE e.constraint_set > _pacing_set() AND h.score IS NOT DISTINCT FROM e.gain + a.score + b.score
    GROUP BY e.constraint_set, e.head, h.score
),
descent AS (
    SELECT constraint_set, score, chain, first, second FROM winners WHERE head = _top_node()
    UNION ALL
    SELECT w.constraint_set, above.score, w.chain, w.first, w.second
    FROM (SELECT constraint_set, score, unnest([first, second]) AS head FROM descent) AS above
    JOIN winners AS w USING (constraint_set, head)
)
SELECT constraint_set, score, list(chain) AS chains
FROM descent
WHERE chain > _no_chain()
GROUP BY ALL;
