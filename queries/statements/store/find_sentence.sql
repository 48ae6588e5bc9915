-- The sentences of $version that $name may mean: a key, or a corpus and a key. The fuller reading comes first.
SELECT
    sentence_id, version, corpus, key, text, status, packing, formalism, n_analyses, error,
    words, char_starts, char_ends, corpus || '/' || key = $name AS is_full
FROM _sentences
WHERE sentence_id IN (
    -- Apart, so that the wide columns are read for these rows alone.
    SELECT sentence_id FROM _sentences WHERE version = $version AND (key = $name OR corpus || '/' || key = $name)
)
ORDER BY is_full DESC, sentence_id;
