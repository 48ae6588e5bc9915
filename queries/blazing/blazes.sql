-- One row for each decision that was ever made by blazing. It holds for everyone who has not lifted it.
--
-- value: True for yes and false for no.
-- score: The score of its marker. Of blazes that clash, the one further from zero wins.
-- reason: The markers, bracket or dependency that it came from.
-- current: False once it has been lifted for everyone.
CREATE VIEW blazes AS
SELECT
    b.entry_id, b.sentence_id, c.id, b.kind, b.pattern, c.anchor, c.words, b.token_start, b.token_end,
    b.value, b.score, b.reason, b.made_at, b.lifted IS NULL AS current
FROM _blazes AS b
JOIN _candidates AS c USING (sentence_id, kind, pattern, token_start, token_end)
WHERE c.target IS NOT DISTINCT FROM b.target;
