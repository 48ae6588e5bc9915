-- One row for each property that identifies one of the stored analyses in `trees` (sentence_id, analysis).
CREATE MACRO _analysis_properties(trees) AS TABLE
WITH their_nodes AS (FROM _nodes SEMI JOIN query_table(trees) USING (sentence_id, analysis)),
their_chains AS (SELECT analysis AS holder, * FROM _tree_chains('their_nodes'))
SELECT sentence_id, holder AS analysis, kind, _comparable(p) AS pattern, token_start, token_end, target
FROM _chain_properties('their_chains') AS p
WHERE _weight(kind) > 0;
