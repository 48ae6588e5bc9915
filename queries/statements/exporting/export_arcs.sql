-- The arcs between the words of the analyses in wanted_trees (sentence_id, analysis).
SELECT sentence_id, analysis, head, relation, dependent
FROM _dependencies
SEMI JOIN wanted_trees USING (sentence_id, analysis)
WHERE joins = 'nodes'
ORDER BY ALL;
