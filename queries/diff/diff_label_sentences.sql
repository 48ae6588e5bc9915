-- One row for each sentence and each label that it uses `n_old` times in version `old`, but `n_new` times in `new`.
CREATE MACRO diff_label_sentences(old, new) AS TABLE
SELECT
    kind, label, corpus, key, n_old, n_new, text, new_corpus, new_key, old_id AS sentence_id, new_id AS new_sentence_id
FROM _label_uses(old, new)
WHERE n_old <> n_new
ORDER BY old_id, kind, label;
