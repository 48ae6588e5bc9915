-- Add the entries in _given, on sentences $first to $last, to the log, each decision with its phrase.
INSERT INTO _log BY NAME
SELECT g.*, _phrase(s.words, g.token_start::INTEGER, g.token_end::INTEGER) AS phrase
FROM _given AS g
LEFT JOIN (SELECT sentence_id, words FROM _sentences WHERE sentence_id BETWEEN $first AND $last) AS s
    USING (sentence_id)
ORDER BY g.entry_id;
