-- One row for each kind of `change` from version `old` to `new`. It is seen in `n_sentences`, out of the `n_checked`
-- in which it could have been seen.
CREATE MACRO diff(old, new) AS TABLE
WITH compared_pairs AS MATERIALIZED (FROM _diff_compared(old, new))
FROM _diff_counts('compared_pairs');
