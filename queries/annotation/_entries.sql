-- One row for each entry of the log. It is `live` unless it is undone, or superseded in the file that it came from.
CREATE VIEW _entries AS
SELECT
    l.*, _annotator(author, is_ruling) AS annotator, NOT l.superseded AND u.undone_by IS NULL AS live,
    u.undone_by_origin
FROM _log AS l
LEFT JOIN _undone AS u ON u.sentence_id = l.sentence_id AND u.entry_id = l.entry_id;
