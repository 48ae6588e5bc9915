-- One row for each constraint set and each node that its `edges` can still build, with the number of trees below the
-- node. `edges` has (constraint_set, head, level, first, second). A round of the recursion does one level of every
-- forest. Each of its joins is materialized, to pin their order: DuckDB cannot estimate sizes in a recursion, and its
-- own choice is a hundred times slower.
CREATE MACRO _inside(edges) AS TABLE
WITH RECURSIVE work AS MATERIALIZED (
    SELECT constraint_set::BIGINT AS constraint_set, head, level, first, second FROM query_table(edges)
    UNION ALL
    SELECT _pacing_set(), level, level, _no_daughter(), _no_daughter()
    FROM (SELECT unnest(generate_series(1, max(level)))::INTEGER AS level FROM query_table(edges))
),
inside (constraint_set, node, level, n) USING KEY (constraint_set, node) AS (
    SELECT DISTINCT constraint_set, _no_daughter(), 0, 1::HUGEINT FROM work
    UNION ALL
    (
        WITH due AS MATERIALIZED (FROM work SEMI JOIN (SELECT DISTINCT level + 1 AS level FROM inside) USING (level)),
        begun AS MATERIALIZED (
            SELECT e.*, a.n
            FROM due AS e
            JOIN recurring.inside AS a ON a.constraint_set = e.constraint_set AND a.node = e.first
        )
        SELECT e.constraint_set, e.head, e.level, sum(e.n * b.n)
        FROM begun AS e
        JOIN recurring.inside AS b ON b.constraint_set = e.constraint_set AND b.node = e.second
        GROUP BY ALL
    )
)
SELECT constraint_set, node, level, n FROM inside WHERE constraint_set > _pacing_set();
