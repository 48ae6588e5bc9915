-- One row for each entry of the log. It is `live` unless it was undone, or superseded in the file that it came from.
CREATE VIEW _entries AS
SELECT l.*, NOT l.superseded AND u.undoes IS NULL AS live
FROM _log AS l
LEFT JOIN (SELECT DISTINCT sentence_id, undoes FROM _log WHERE undoes IS NOT NULL) AS u
    ON u.sentence_id = l.sentence_id AND u.undoes = l.entry_id;
