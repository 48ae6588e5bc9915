-- One row for each decision that is to be carried for `work`, in its old terms, as an item for _translate.
CREATE MACRO _replay_decisions(work, strict, manual_only) AS TABLE
WITH unchanged_choices AS (
    SELECT w.constraint_set
    FROM query_table(work) AS w
    JOIN _sentences AS o ON o.sentence_id = w.old_id
    JOIN _sentences AS n ON n.sentence_id = w.sentence_id
    WHERE o.packing = 'choices' AND o.hashes = n.hashes
)
SELECT d.entry_id AS item, w.constraint_set, w.old_id, w.sentence_id, d.* EXCLUDE (entry_id, sentence_id, annotator)
FROM query_table(work) AS w
LEFT JOIN unchanged_choices AS c USING (constraint_set)
JOIN _active_decisions AS d ON d.sentence_id = w.old_id AND d.annotator = w.annotator
WHERE w.sentence_id IS NOT NULL
    AND NOT (manual_only AND d.first_origin = 'inferred')
    -- The strict rule is FFTB's, which drops the semantic decisions of classic profiles.
    AND NOT (strict AND d.kind = 'semantic' AND d.first_origin IN ('imported', 'inferred'))
    -- The name of an alternative means something only where the analyses are the very same.
    AND (d.kind <> 'choice' OR c.constraint_set IS NOT NULL);
