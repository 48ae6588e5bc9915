-- One row for each rule, type or other label whose use differs in some sentence that versions `old` and `new` share,
-- the largest `shift` (`n_new` - `n_old`) first. `n_sentences` counts those in which it differs.
CREATE MACRO diff_labels(old, new, match := 'text') AS TABLE
WITH compared_pairs AS MATERIALIZED (FROM _diff_compared(old, new, match))
FROM _shifted_labels('compared_pairs');
