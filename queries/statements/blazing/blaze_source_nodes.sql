-- The nodes of source_trees (sentence_id, analysis) that cover some text, with the heads and relations of words.
WITH heads AS (
    SELECT sentence_id, analysis, dependent AS node, list({head: head, relation: relation}) AS arcs
    FROM _dependencies
    SEMI JOIN source_trees USING (sentence_id, analysis)
    WHERE joins = 'nodes'
    GROUP BY ALL
)
SELECT
    sentence_id, analysis, node, char_start, char_end,
    if(s.formalism = 'constituency' AND word IS NULL, _bare_label(label), label) AS name, tag, type,
    word IS NOT NULL,
    -- In (NP (NP the man) (PP ...)), the inner bracket is a treebank's convention, which few grammars share.
    word IS NULL AND positions IS NULL AND antecedent IS NULL AND NOT (
        s.formalism = 'constituency'
        AND char_end < max(char_end) OVER (PARTITION BY sentence_id, analysis, char_start, name)
    ),
    coalesce(arcs, [])
FROM _nodes AS n
SEMI JOIN source_trees USING (sentence_id, analysis)
JOIN _sentences AS s USING (sentence_id)
LEFT JOIN heads USING (sentence_id, analysis, node)
WHERE char_end > char_start
ORDER BY sentence_id, analysis, node;
