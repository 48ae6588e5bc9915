-- What a correction of $sentence has to fit, with the number of the parser's first stored analysis.
SELECT
    version || ':' || corpus || '/' || key, formalism, text, words,
    (SELECT min(analysis) FROM _analyses WHERE sentence_id = $sentence AND NOT edited)
FROM _sentences
WHERE sentence_id = $sentence;
