-- One row for each property of each of the stored `trees` (sentence_id, analysis), semantic ones aside.
-- The `holder` is the analysis. LFG analyses get theirs from the packed structures, and have no rows here.
CREATE MACRO _tree_properties(trees) AS TABLE
WITH their_nodes AS MATERIALIZED (
    SELECT n.*, s.formalism
    FROM _nodes AS n
    SEMI JOIN query_table(trees) USING (sentence_id, analysis)
    JOIN _sentences AS s USING (sentence_id)
),
derivation_nodes AS NOT MATERIALIZED (FROM their_nodes WHERE formalism = 'derivation'),
phrase_nodes AS NOT MATERIALIZED (FROM their_nodes WHERE formalism = 'constituency'),
alpino_nodes AS NOT MATERIALIZED (FROM their_nodes WHERE formalism = 'alpino'),
word_nodes AS NOT MATERIALIZED (FROM their_nodes WHERE formalism = 'dependency'),
derivation_chains AS (SELECT analysis AS holder, * FROM _tree_chains('derivation_nodes'))
SELECT * REPLACE (coalesce(on_word, false) AS on_word)
FROM (
    FROM _chain_properties('derivation_chains')
    UNION ALL BY NAME
    FROM _phrase_properties('phrase_nodes')
    UNION ALL BY NAME
    FROM _alpino_properties('alpino_nodes')
    UNION ALL BY NAME
    FROM _word_properties('word_nodes')
);
