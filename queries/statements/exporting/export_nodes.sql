-- The nodes of the analyses in wanted_trees (sentence_id, analysis), in preorder, with the fields of Node and Details.
SELECT
    sentence_id, analysis, parent, label, token_start, token_end, word, type,
    lemma, tag, relation, features, path, positions, antecedent
FROM _nodes
SEMI JOIN wanted_trees USING (sentence_id, analysis)
ORDER BY sentence_id, analysis, node;
