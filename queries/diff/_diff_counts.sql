-- The rows of `diff`, from `compared` as _diff_trees gives them.
CREATE MACRO _diff_counts(compared) AS TABLE
WITH kinds AS (SELECT unnest(_change_names()) AS change)
SELECT change, count(*) FILTER (happened) AS n_sentences, count(happened) AS n_checked
FROM kinds
LEFT JOIN _diff_checks(compared) USING (change)
GROUP BY change
ORDER BY list_position(_change_names(), change);
