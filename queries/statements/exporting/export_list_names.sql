-- The rules and lexical types in the lists of wanted_work (sentence_id), each with a digit for each analysis that says
-- whether it has them, and with their words, split by daughter. The sentences run from $first to $last.
SELECT sentence_id, kind, pattern, token_start, token_end, context::VARCHAR, words
FROM _candidates_of('wanted_work')
WHERE sentence_id BETWEEN $first AND $last AND kind IN ('rule', 'lexical-type')
ORDER BY ALL;
