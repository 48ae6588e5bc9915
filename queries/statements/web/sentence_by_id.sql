-- The sentence $id, with the columns that find_sentence has.
SELECT
    sentence_id, version, corpus, key, text, status, packing, formalism, n_analyses, error,
    words, char_starts, char_ends
FROM _sentences
WHERE sentence_id = $id;
