-- One row for each sentence that has an analysis in `pivot_version` and in all of `other_versions`, the lowest first.
-- Its `grade` is SEPA's: the mean F, from 0 to 100, of the others' analyses against the pivot's. `sentence` is its name
-- in the pivot, and `is_judged` says whether it has a verdict there. `params` and `layer` are as in evaluate.
CREATE MACRO grade(pivot_version, other_versions, params := NULL, layer := NULL) AS TABLE
WITH against_pivot AS (
    FROM evaluate_sentences(
        pivot_version, [x FOR x IN _as_list(other_versions) IF x <> pivot_version], params, layer
    )
)
FROM _grades('against_pivot')
ORDER BY grade, sentence_id;
