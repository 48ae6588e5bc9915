-- One row for each kind of `change` from version `old` to `new`. It is seen in `n_sentences`, out of the `n_checked`
-- in which it could have been seen.
CREATE MACRO diff(old, new) AS TABLE
WITH kinds AS (SELECT unnest(_change_names()) AS change)
SELECT change, count(*) FILTER (happened) AS n_sentences, count(happened) AS n_checked
FROM kinds
LEFT JOIN _diff_checks(old, new) USING (change)
GROUP BY change
ORDER BY list_position(_change_names(), change);
