-- One row for each of an annotator's decisions and blazes on one sentence, as _hits gives them, for job 0.
-- Only stored candidates are looked at, so this is not for a list of one.
CREATE MACRO _own_hits(sentence, person) AS TABLE
WITH own_decisions AS (
    SELECT 0 AS job, * FROM _binding AS b WHERE b.sentence_id = sentence AND b.annotator = person
    UNION ALL BY NAME
    SELECT 0 AS job, * FROM _own_blazes(sentence, person)
),
own_candidates AS (FROM _candidates AS c WHERE c.sentence_id = sentence)
FROM _hits('own_decisions', 'own_candidates');
