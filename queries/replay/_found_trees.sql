-- One row for each constraint set that has new `trees` for its accepted ones, the nearest first: the old tree in
-- `remaining`, or those `suggested`. They are `n_found` analyses, and `is_old_tree` if all are the accepted ones.
CREATE MACRO _found_trees(remaining, suggested) AS TABLE
SELECT
    constraint_set,
    bool_and(is_exact) AS is_old_tree,
    if(count(chains) > 0, count(DISTINCT analysis_hash), len(list_distinct(flatten(list(analyses))))) AS n_found,
    list({hash: analysis_hash, analyses: analyses, chains: chains} ORDER BY rank) AS trees
FROM query_table(suggested)
GROUP BY constraint_set
UNION ALL
SELECT constraint_set, true, 1, [old_tree] FROM query_table(remaining) WHERE old_tree IS NOT NULL;
