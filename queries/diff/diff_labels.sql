-- One row for each rule, type or other label whose use differs in some sentence that versions `old` and `new` share,
-- the largest `shift` (`n_new` - `n_old`) first. `n_sentences` counts those in which it differs.
CREATE MACRO diff_labels(old, new) AS TABLE
WITH totals AS (
    SELECT
        kind, label, sum(u.n_old)::BIGINT AS n_old, sum(u.n_new)::BIGINT AS n_new,
        count(*) FILTER (u.n_old <> u.n_new) AS n_sentences
    FROM _label_uses(old, new) AS u
    GROUP BY kind, label
)
SELECT kind, label, n_old, n_new, n_new - n_old AS shift, n_sentences
FROM totals
WHERE n_sentences > 0
ORDER BY abs(shift) DESC, n_sentences DESC, kind, label;
