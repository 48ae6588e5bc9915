-- One row for each of an annotator's decisions and blazes on one sentence, as _matching_candidates gives them, for
-- constraint set 0. Only stored candidates are looked at, so this is not for a list of one.
CREATE MACRO _own_constraints(sentence, person) AS TABLE
WITH own_decisions AS (
    SELECT 0 AS constraint_set, * FROM _active_decisions AS b WHERE b.sentence_id = sentence AND b.annotator = person
    UNION ALL BY NAME
    SELECT 0 AS constraint_set, * FROM _own_blazes(sentence, person)
),
own_candidates AS (FROM _candidates AS c WHERE c.sentence_id = sentence)
FROM _matching_candidates('own_decisions', 'own_candidates');
