-- One row for each line of each table of each profile, as it was imported. Later annotation does not change it.
--
-- profile_id: The profile. Ids in its lines, such as parse-id, mean nothing outside it.
-- relation: The table's name, or relations for the file that describes the tables.
-- line: The line's number in its file, from 1.
-- content: The line as written. profile_text, profile_integer and profile_date read its fields.
CREATE VIEW profile_lines AS
SELECT source_id AS profile_id, part AS relation, line, content
FROM _source_lines;
