-- One row for each candidate: a local property, tied to a place, that holds in some analyses of a sentence.
--
-- n_analyses: The number of analyses that have it.
-- context: One bit for each analysis, the first leftmost, set where it holds. Null for a forest.
CREATE VIEW candidates AS
SELECT sentence_id, kind, pattern, anchor, target_anchor, words, token_start, token_end, n_analyses, context
FROM _candidates_of('_sentences')
WHERE kind <> 'choice';
