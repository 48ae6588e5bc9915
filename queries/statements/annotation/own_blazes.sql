-- The blazes that hold on one $sentence for one $annotator.
SELECT entry_id, id, kind, pattern, anchor, words, token_start, token_end, value, score, reason
FROM blazes
WHERE sentence_id = $sentence AND entry_id IN (SELECT entry_id FROM _own_blazes($sentence, $annotator))
ORDER BY entry_id;
