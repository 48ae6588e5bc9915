-- One row for each unary chain of each derivation in `tree_nodes`, which has the columns of _nodes.
CREATE MACRO _tree_chains(tree_nodes) AS TABLE
WITH chains AS (
    SELECT
        sentence_id, analysis, token_start, token_end,
        [n.label FOR n IN list_sort(list({node: node, label: label}))] AS labels,
        max(node) AS bottom,
        any_value(word) AS word,
        any_value(type) AS type
    FROM query_table(tree_nodes)
    GROUP BY ALL
),
branches AS (
    SELECT sentence_id, analysis, parent AS bottom, list_sort(list(token_start))[2:] AS splits
    FROM query_table(tree_nodes)
    GROUP BY ALL
)
SELECT sentence_id, analysis, token_start, token_end, coalesce(splits, []) AS splits, labels, word, type
FROM chains
LEFT JOIN branches USING (sentence_id, analysis, bottom);
