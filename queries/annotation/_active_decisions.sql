-- One row for each decision that now restricts an annotator's analyses of a sentence.
CREATE VIEW _active_decisions AS
SELECT
    entry_id, sentence_id, annotator, kind, pattern, token_start, token_end, target, value, origin,
    coalesce(first_origin, origin) AS first_origin
FROM _entries AS d
-- The copy of a blaze, which a verdict relied on, can be lifted as the blaze could.
ANTI JOIN (FROM _entries WHERE live AND action = 'lift') AS l
    ON l.sentence_id = d.sentence_id AND l.annotator = d.annotator AND l.entry_id > d.entry_id
    AND d.first_origin = 'blazed' AND l.kind = d.kind AND l.pattern = d.pattern AND l.value = d.value
    AND l.token_start = d.token_start AND l.token_end = d.token_end AND l.target IS NOT DISTINCT FROM d.target
WHERE live AND action = 'decide' AND value IS NOT NULL AND kind <> 'other';
