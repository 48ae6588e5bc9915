-- Add the entries in _given, on sentences $first to $last, to the log, each decision with its phrase.
INSERT INTO _log BY NAME
WITH phrases AS MATERIALIZED (
    SELECT sentence_id, token_start, token_end, _phrase(words, token_start::INTEGER, token_end::INTEGER) AS phrase
    FROM (SELECT DISTINCT sentence_id, token_start, token_end FROM _given)
    JOIN (SELECT sentence_id, words FROM _sentences WHERE sentence_id BETWEEN $first AND $last) USING (sentence_id)
)
SELECT g.*, p.phrase
FROM _given AS g
LEFT JOIN phrases AS p USING (sentence_id, token_start, token_end)
ORDER BY g.entry_id;
