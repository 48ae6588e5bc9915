-- The returned verdicts among the work in replay_to_write, unless an earlier replay has brought the return.
SELECT p.new_id, p.annotator, r.reviewer, r.comment
FROM _returns AS r
JOIN planned_replay AS p ON p.old_id = r.sentence_id AND p.annotator = r.annotator
SEMI JOIN (FROM replay_to_write WHERE NOT is_skipped) USING (constraint_set)
ANTI JOIN (FROM _log WHERE action = 'return') AS brought
    ON brought.sentence_id = p.new_id AND brought.returned_to = p.annotator AND brought.author = r.reviewer
        AND brought.comment IS NOT DISTINCT FROM r.comment
ORDER BY ALL;
