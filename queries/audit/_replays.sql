-- One row for each `version` and each `other` from which work was replayed into it.
CREATE VIEW _replays AS
SELECT DISTINCT n.version, o.version AS other
FROM _log AS l
JOIN _sentences AS n USING (sentence_id)
JOIN _sentences AS o ON o.sentence_id = l.replayed_from
WHERE l.action = 'replay' AND n.version <> o.version;
