-- One row for each of the `thresholds` and each way of selecting among `parses` (grade, n_tokens, f, score).
-- A baseline takes as many sentences as the threshold does. Where it could take any of several, each counts by its
-- chance of being taken. That gives the mean over all draws exactly; the random baseline is one great tie.
CREATE MACRO _filter_measures(parses, thresholds, k) AS TABLE
WITH pool AS MATERIALIZED (SELECT grade, n_tokens, f, score, (f >= k)::INTEGER AS is_good FROM query_table(parses)),
orders AS (
    SELECT 1 AS position, 'sepa' AS method, -grade AS place, f, is_good FROM pool
    UNION ALL
    SELECT 2, 'confidence', -score, f, is_good FROM pool WHERE EXISTS (FROM pool WHERE score IS NOT NULL)
    UNION ALL
    SELECT 3, 'shortest', n_tokens, f, is_good FROM pool
    UNION ALL
    SELECT unnest([4, 5]), unnest(['max-recall', 'random']), 0, f, is_good FROM pool
),
ties AS (
    SELECT
        position, method, count(*) AS n_tied, sum(f) AS sum_f, sum(is_good) AS n_good,
        sum(count(*)) OVER (PARTITION BY method ORDER BY place NULLS LAST) - count(*) AS n_before
    FROM orders
    GROUP BY position, method, place
),
cuts AS (
    SELECT t.threshold, count(*) FILTER (grade >= t.threshold) AS n_passing, count(*) AS n_all, sum(is_good) AS n_wanted
    FROM (SELECT DISTINCT unnest(thresholds::DOUBLE[]) AS threshold) AS t
    CROSS JOIN pool
    GROUP BY t.threshold
),
chances AS (
    SELECT
        *,
        if(method = 'max-recall', n_all, n_passing) AS n_selected,
        greatest(0, least(1, (n_selected - n_before) / n_tied)) AS chance
    FROM cuts
    CROSS JOIN ties
),
figures AS (
    SELECT
        threshold, position, method, n_selected,
        round(sum(chance * sum_f) / nullif(n_selected, 0), 9) AS average_f,
        round(100 * sum(chance * n_good) / nullif(n_selected, 0), 9) AS filter_precision,
        round(100 * sum(chance * n_good) / nullif(n_wanted, 0), 9) AS filter_recall,
        round(200 * sum(chance * n_good) / nullif(n_selected + n_wanted, 0), 9) AS filter_f
    FROM chances
    GROUP BY threshold, position, method, n_selected, n_wanted
)
SELECT
    b.* EXCLUDE (position),
    100 * (s.average_f - b.average_f) / nullif(100 - b.average_f, 0) AS average_error_reduction,
    100 * (s.filter_f - b.filter_f) / nullif(100 - b.filter_f, 0) AS filter_error_reduction
FROM figures AS b
LEFT JOIN figures AS s ON s.threshold = b.threshold AND s.method = 'sepa' AND b.method <> 'sepa'
ORDER BY b.threshold, b.position;
