-- One row for each labelled arc of each stored analysis: a dependency between words, an argument in an MRS, or a
-- grammatical function in an f-structure.
--
-- joins: The view that `head` and `dependent` point into: nodes (for words) or predicates.
-- head: The number of the node or predicate that the arc leaves. Null for the arc into a root.
-- head_label: That word, or that predicate's name.
-- relation: The arc's label.
-- dependent: The number of the node or predicate that it points at. Null for an argument that nothing fills.
-- dependent_label: That word, or that predicate's name.
-- value: In an MRS, the variable.
CREATE VIEW dependencies AS
WITH ends AS NOT MATERIALIZED (
    SELECT sentence_id, analysis, 'nodes' AS joins, node AS number, word AS label FROM _nodes WHERE word IS NOT NULL
    UNION ALL
    SELECT sentence_id, analysis, 'predicates', predicate, label FROM _predicates
)
SELECT
    d.sentence_id, d.analysis, d.joins, d.head, h.label AS head_label,
    d.relation, d.dependent, p.label AS dependent_label, d.value
FROM _dependencies AS d
LEFT JOIN ends AS h
    ON h.sentence_id = d.sentence_id AND h.analysis = d.analysis AND h.joins = d.joins AND h.number = d.head
LEFT JOIN ends AS p
    ON p.sentence_id = d.sentence_id AND p.analysis = d.analysis AND p.joins = d.joins AND p.number = d.dependent;
