-- One row for each pair of annotators who have judged the same sentences of `versions` (a name or a list of names).
-- The four counts add up to `n_sentences`. `kappa` sets their agreement, where both accept, against choosing at
-- random. `labelled_f`, from 0 to 100, is over the ambiguous sentences where each accepts one analysis.
CREATE MACRO agreement(versions) AS TABLE
WITH totals AS (
    SELECT
        annotator_a,
        annotator_b,
        count(*) AS n_sentences,
        count(*) FILTER (outcome = 'parse_agree') AS n_parse_agree,
        count(*) FILTER (outcome = 'parse_disagree') AS n_parse_disagree,
        count(*) FILTER (outcome = 'reject_agree') AS n_reject_agree,
        count(*) FILTER (outcome = 'reject_disagree') AS n_reject_disagree,
        avg(credit) AS observed,
        avg(1 / n_analyses) FILTER (credit IS NOT NULL) AS chance,
        200 * sum(n_shared) FILTER (n_analyses > 1) / sum(n_a + n_b) FILTER (n_analyses > 1) AS labelled_f
    FROM agreement_sentences(versions)
    GROUP BY annotator_a, annotator_b
)
SELECT * EXCLUDE (observed, chance, labelled_f), (observed - chance) / nullif(1 - chance, 0) AS kappa, labelled_f
FROM totals
ORDER BY annotator_a, annotator_b;
