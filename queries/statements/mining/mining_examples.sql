-- The sentences in `shown` (sentence_id), with their words as written: cut from the text, or else their tokens.
WITH chosen AS MATERIALIZED (
    SELECT sentence_id, version || ':' || corpus || '/' || key AS sentence, text, true AS failed
    FROM sentences
    SEMI JOIN shown USING (sentence_id)
)
SELECT sentence_id, sentence, words
FROM chosen
JOIN _mined_words('chosen', $unit) USING (sentence_id);
