-- One row for each of the `thresholds` and each `method` of selecting parses: sepa, which takes the `n_selected` with
-- at least that grade, and the baselines confidence (where there are scores), shortest, max-recall and random.
-- The parses are those of `scored_version`, or else the pivot's. `average_f` is their mean F against `gold_version`;
-- `filter_precision`, `filter_recall` and `filter_f` say how well those with an F of at least `k` are found.
-- `average_error_reduction` and `filter_error_reduction` are SEPA's over that baseline. All are in percent.
CREATE MACRO evaluate_grades(
    pivot_version, other_versions, gold_version,
    thresholds := [70, 80, 90, 95, 100], k := 100, scored_version := NULL, params := NULL, layer := NULL
) AS TABLE
WITH all_grades AS (FROM grade(pivot_version, other_versions, params, layer)),
with_gold AS (
    FROM _graded_parses(
        'all_grades', pivot_version, coalesce(scored_version, pivot_version), gold_version, params, layer
    )
)
FROM _filter_measures('with_gold', thresholds, k);
