-- The entries of an earlier replay from $old to $new, by sentence and annotator, whose source has all been undone.
-- Where the annotator has worked in the new version, they stay.
WITH orphans AS MATERIALIZED (
    SELECT e.sentence_id, e.annotator
    FROM _entries AS e
    JOIN _sentences AS n USING (sentence_id)
    JOIN _sentences AS o ON o.sentence_id = e.replayed_from
    ANTI JOIN _states AS w ON w.sentence_id = o.sentence_id AND w.annotator = e.annotator
    WHERE e.live AND e.action = 'replay' AND o.version = $old AND n.version = $new
)
SELECT sentence_id, author, is_ruling, list(entry_id ORDER BY entry_id)
FROM _entries AS e
SEMI JOIN orphans USING (sentence_id, annotator)
WHERE live AND _is_replayable(e)
GROUP BY ALL
HAVING bool_and(origin = 'replayed')
ORDER BY ALL;
