-- What restricts one $sentence for one $annotator: their decisions, a tool's inferences last, and the blazes.
SELECT entry_id, first_origin, is_blaze, kind, pattern, token_start, token_end, target, value
FROM (
    SELECT *, false AS is_blaze FROM _active_decisions WHERE sentence_id = $sentence AND annotator = $annotator
    UNION ALL BY NAME
    SELECT *, true AS is_blaze FROM _own_blazes($sentence, $annotator)
)
ORDER BY first_origin = 'inferred', entry_id;
