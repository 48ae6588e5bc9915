-- One row for each entry that was undone and has not been brought back, with the entry that it was `undone_by`, and
-- that one's origin.
CREATE VIEW _undone AS
SELECT
    sentence_id, coalesce(undoes, restores) AS entry_id, max(l.entry_id) AS undone_by,
    arg_max(origin, l.entry_id) AS undone_by_origin
FROM _log AS l
WHERE coalesce(undoes, restores) IS NOT NULL
GROUP BY sentence_id, coalesce(undoes, restores)
HAVING undone_by = max(l.entry_id) FILTER (undoes IS NOT NULL);
