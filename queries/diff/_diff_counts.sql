-- The rows of `diff`, from `compared` as _diff_trees gives them.
CREATE MACRO _diff_counts(compared) AS TABLE
WITH kinds AS (SELECT unnest(_change_names()) AS change)
SELECT
    change,
    count(*) FILTER (happened AND NOT is_ignored) AS n_sentences,
    count(happened) FILTER (NOT is_ignored) AS n_checked,
    count(*) FILTER (happened AND is_ignored) AS n_ignored,
    count(*) FILTER (lacks_analyses AND NOT is_ignored) AS n_unchecked
FROM kinds
LEFT JOIN _diff_checks(compared) USING (change)
GROUP BY change
ORDER BY list_position(_change_names(), change);
