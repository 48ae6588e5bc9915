-- One row for each sentence and each label that it uses `n_old` times in version `old`, but `n_new` times in `new`.
CREATE MACRO diff_label_sentences(old, new, match := 'text') AS TABLE
WITH compared_pairs AS MATERIALIZED (FROM _diff_compared(old, new, match))
FROM _shifted_sentences('compared_pairs');
