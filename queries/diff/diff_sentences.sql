-- One row for each sentence and each `change` to it from version `old` to `new`. `corpus` and `key` are those in `old`,
-- except for an added sentence. `n_old` and `n_new` count its analyses, and are null where the files cannot tell.
CREATE MACRO diff_sentences(old, new) AS TABLE
SELECT
    change, corpus, key, old_status, new_status, n_old, n_new, grammatical, text,
    new_corpus, new_key, old_id AS sentence_id, new_id AS new_sentence_id
FROM _diff_checks(old, new)
WHERE happened
ORDER BY list_position(_change_names(), change), old_id, new_id;
