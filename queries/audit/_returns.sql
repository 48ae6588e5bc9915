-- One row for each verdict that a reviewer has returned to its annotator, who has not given another since.
CREATE VIEW _returns AS
SELECT r.sentence_id, w.annotator, r.author AS reviewer, r.comment
FROM _entries AS r
JOIN _states AS w ON w.sentence_id = r.sentence_id AND w.annotator = r.returned_to
WHERE r.live AND r.action = 'return' AND w.verdict IS NOT NULL
    -- The time comes first, since importing a log gives its entries new ids.
    AND NOT coalesce(w.origin = 'manual' AND (w.made_at, w.entry_id) > (r.made_at, r.entry_id), false)
QUALIFY row_number() OVER (PARTITION BY r.sentence_id, w.annotator ORDER BY r.entry_id DESC) = 1;
