-- One row for each job and each node that its `edges` can still build, with the number of trees below the node.
-- `edges` has (job, head, level, first, second). Node 0 is the top, and -1 stands for no daughter.
-- A round of the recursion does one level of every forest. Each of its joins is materialized, to pin their
-- order: DuckDB cannot estimate sizes in a recursion, and its own choice is a hundred times slower.
CREATE MACRO _inside(edges) AS TABLE
WITH RECURSIVE work AS MATERIALIZED (
    SELECT job::BIGINT AS job, head, level, first, second FROM query_table(edges)
    UNION ALL
    -- Job -1 has an edge on every level, so that a level with nothing left on it does not end the recursion.
    SELECT -1, level, level, -1, -1
    FROM (SELECT unnest(generate_series(1, max(level)))::INTEGER AS level FROM query_table(edges))
),
inside (job, node, level, n) USING KEY (job, node) AS (
    SELECT DISTINCT job, -1, 0, 1::HUGEINT FROM work
    UNION ALL
    (
        WITH due AS MATERIALIZED (FROM work SEMI JOIN (SELECT DISTINCT level + 1 AS level FROM inside) USING (level)),
        begun AS MATERIALIZED (
            SELECT e.*, a.n FROM due AS e JOIN recurring.inside AS a ON a.job = e.job AND a.node = e.first
        )
        SELECT e.job, e.head, e.level, sum(e.n * b.n)
        FROM begun AS e
        JOIN recurring.inside AS b ON b.job = e.job AND b.node = e.second
        GROUP BY ALL
    )
)
SELECT job, node, level, n FROM inside WHERE job >= 0;
