-- The decisions of $annotator on the sentences of accepted_suggestions, a tool's inferences last.
SELECT sentence_id, entry_id, kind, pattern, token_start, token_end, target, value
FROM _active_decisions
SEMI JOIN accepted_suggestions USING (sentence_id)
WHERE annotator = $annotator
ORDER BY first_origin = 'inferred', entry_id;
