-- One row for each blaze and each annotator for whom it does not hold: they have lifted it, or have accepted a tree.
-- A verdict that relied on blazes has its own copies of them.
CREATE VIEW _blazes_set_aside AS
SELECT b.sentence_id, l.annotator, b.entry_id
FROM _blazes AS b
JOIN _entries AS l USING (sentence_id, kind, pattern, token_start, token_end, value)
WHERE l.live AND l.action = 'lift' AND l.target IS NOT DISTINCT FROM b.target
UNION ALL
SELECT b.sentence_id, w.annotator, b.entry_id
FROM _blazes AS b
JOIN _states AS w USING (sentence_id)
WHERE w.verdict = 'accepted';
