-- One row for each discriminant, before any decision: a candidate that holds in some analyses but not in all.
-- Of dependency paths that hold in the same analyses, only the shortest is here.
--
-- n_analyses: The number of analyses that have it.
CREATE VIEW discriminants AS
SELECT sentence_id, id, kind, pattern, anchor, target_anchor, words, token_start, token_end, n_analyses
FROM _candidates
WHERE asked AND NOT folded;
