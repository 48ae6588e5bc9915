-- The id of the discriminant that each row of blaze_constraints is about.
SELECT DISTINCT c.sentence_id, c.id, c.kind, c.pattern, c.token_start, c.token_end, c.target
FROM _candidates AS c
JOIN blaze_constraints AS b USING (sentence_id, kind, pattern, token_start, token_end)
WHERE c.target IS NOT DISTINCT FROM b.target;
