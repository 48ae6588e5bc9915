-- The entries that came from the rows of the current tree version, for each of wanted_work (sentence_id), in the order
-- of those rows. The sentences run from $first to $last.
SELECT sentence_id, annotator, live, kind, pattern, token_start, token_end, value
FROM _entries
SEMI JOIN wanted_work USING (sentence_id)
WHERE sentence_id BETWEEN $first AND $last AND action = 'decide' AND tree_version IS NOT NULL AND NOT superseded
ORDER BY entry_id;
