-- One row for each decision ever recorded. A blaze has no annotator.
--
-- kind: As for discriminants. Imported rows may also be pick, reject-all or other, which restrict nothing.
-- value: True for yes and false for no. Null for an imported row that is neither.
CREATE VIEW decisions AS
SELECT
    e.entry_id, e.sentence_id, e.annotator, e.kind, e.pattern,
    s.char_starts[e.token_start + 1] + 1 AS anchor,
    _words(s.words, e.token_start, e.token_end) AS words,
    e.token_start, e.token_end, e.value, e.origin, e.made_at, e.tree_version, e.live AS current
FROM _shown_entries AS e
JOIN _sentences AS s USING (sentence_id)
WHERE e.action = 'decide';
