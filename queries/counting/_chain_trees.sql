-- One row for each constraint set and each chain of its `edges` that is in some tree, with the number of those trees.
-- `edges` has (constraint_set, sentence_id, head, level, first, second, chain). The row for _no_chain() counts all
-- the trees. An edge is in as many trees as there are ways to complete its head (outside), times ways to build its
-- daughters.
CREATE MACRO _chain_trees(edges) AS TABLE
WITH RECURSIVE counted AS MATERIALIZED (FROM _inside(edges)),
begun AS MATERIALIZED (
    SELECT e.*, a.n AS n_first, a.level AS first_level
    FROM query_table(edges) AS e
    JOIN counted AS a ON a.constraint_set = e.constraint_set AND a.node = e.first
),
complete AS MATERIALIZED (
    SELECT e.*, b.n AS n_second, b.level AS second_level
    FROM begun AS e
    JOIN counted AS b ON b.constraint_set = e.constraint_set AND b.node = e.second
),
uses AS MATERIALIZED (
    SELECT constraint_set, first AS node, first_level AS level, head, n_second AS n_sister
    FROM complete
    WHERE first > _no_daughter()
    UNION ALL
    SELECT constraint_set, second, second_level, head, n_first FROM complete WHERE second > _no_daughter()
    UNION ALL
    SELECT _pacing_set(), level, level, 0, 1
    FROM (SELECT unnest(generate_series(1, max(level)))::INTEGER AS level FROM complete)
),
outside (constraint_set, node, level, n) USING KEY (constraint_set, node) AS (
    SELECT DISTINCT constraint_set, _top_node(), (SELECT max(level) FROM complete), 1::HUGEINT FROM uses
    UNION ALL
    (
        WITH due AS MATERIALIZED (FROM uses SEMI JOIN (SELECT DISTINCT level - 1 AS level FROM outside) USING (level))
        SELECT u.constraint_set, u.node, u.level, sum(above.n * u.n_sister)
        FROM due AS u
        JOIN recurring.outside AS above ON above.constraint_set = u.constraint_set AND above.node = u.head
        GROUP BY ALL
    )
)
SELECT e.constraint_set, e.sentence_id, e.chain, sum(o.n * e.n_first * e.n_second) AS n_trees
FROM complete AS e
JOIN outside AS o ON o.constraint_set = e.constraint_set AND o.node = e.head
GROUP BY ALL;
