-- One row for each labelled arc of each stored analysis: an argument of an MRS predicate.
--
-- head: The number of the predicate that has the argument.
-- head_label: That predicate's name.
-- relation: The argument's role.
-- dependent: The number of the predicate that fills it. Null if none does.
-- dependent_label: That predicate's name.
-- value: The variable that fills it.
CREATE VIEW dependencies AS
SELECT
    d.sentence_id, d.analysis, d.head, h.label AS head_label, d.relation, d.dependent,
    p.label AS dependent_label, d.value
FROM _dependencies AS d
JOIN _predicates AS h ON h.sentence_id = d.sentence_id AND h.analysis = d.analysis AND h.predicate = d.head
LEFT JOIN _predicates AS p ON p.sentence_id = d.sentence_id AND p.analysis = d.analysis AND p.predicate = d.dependent;
