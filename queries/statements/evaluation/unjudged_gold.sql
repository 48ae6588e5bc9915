-- The number of `scored_gold` whose first analysis stands for them only because nobody has chosen among several.
SELECT count(*)
FROM _sentences
ANTI JOIN (FROM _states WHERE verdict IS NOT NULL) USING (sentence_id)
WHERE n_analyses > 1 AND sentence_id IN (FROM scored_gold);
