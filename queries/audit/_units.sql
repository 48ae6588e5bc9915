-- One row for each labelled span of the stored `trees` (sentence_id, analysis) or, where the analyses are dependencies
-- between words, for each labelled arc, from the start of its head to that of its dependent.
CREATE MACRO _units(trees) AS TABLE
WITH their_nodes AS (
    SELECT n.*, s.formalism IN ('alpino', 'dependency') AS by_arcs
    FROM _nodes AS n
    SEMI JOIN query_table(trees) USING (sentence_id, analysis)
    JOIN _sentences AS s USING (sentence_id)
)
SELECT sentence_id, analysis, token_start, token_end, lower(label) AS label
FROM their_nodes
WHERE NOT by_arcs
UNION ALL
SELECT d.sentence_id, d.analysis, coalesce(h.token_start, -1), n.token_start, d.relation
FROM _dependencies AS d
JOIN their_nodes AS n ON n.sentence_id = d.sentence_id AND n.analysis = d.analysis AND n.node = d.dependent
LEFT JOIN their_nodes AS h ON h.sentence_id = d.sentence_id AND h.analysis = d.analysis AND h.node = d.head
WHERE n.by_arcs;
