-- The entries of the last step in which $annotator accepted many suggestions in $version, on the sentences where that
-- is still their last word. An imported log has a step for each sentence, so the time tells what was one.
WITH standing AS MATERIALIZED (
    SELECT sentence_id, l.step
    FROM _states AS w
    JOIN _log AS l USING (sentence_id, entry_id)
    SEMI JOIN (FROM _sentences WHERE version = $version) USING (sentence_id)
    WHERE w.annotator = $annotator AND l.selection IS NOT NULL
    QUALIFY (l.made_at, l.selection) = arg_max((l.made_at, l.selection), (l.made_at, l.step)) OVER ()
)
SELECT sentence_id, entry_id, undoes, selection
FROM _entries
SEMI JOIN standing USING (sentence_id, step)
WHERE live
ORDER BY entry_id;
