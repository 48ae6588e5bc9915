-- What makes up the chains of the analyses in wanted_trees (sentence_id, analysis), in preorder.
SELECT sentence_id, analysis, token_start, token_end, label, word IS NOT NULL AS on_word, type
FROM _nodes
SEMI JOIN wanted_trees USING (sentence_id, analysis)
ORDER BY sentence_id, analysis, node;
