-- The rows of `diff_labels`, from `compared` as _diff_trees gives them.
CREATE MACRO _shifted_labels(compared) AS TABLE
WITH totals AS (
    SELECT
        kind, label, sum(u.n_old)::BIGINT AS n_old, sum(u.n_new)::BIGINT AS n_new,
        count(*) FILTER (u.n_old <> u.n_new) AS n_sentences
    FROM _label_uses(compared) AS u
    GROUP BY kind, label
)
SELECT kind, label, n_old, n_new, n_new - n_old AS shift, n_sentences
FROM totals
WHERE n_sentences > 0
ORDER BY abs(shift) DESC, n_sentences DESC, kind, label;
