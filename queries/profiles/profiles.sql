-- One row for each imported [incr tsdb()] profile.
--
-- profile_id: The profile, as a number that is unique in the store.
-- path: The folder that it was imported from.
CREATE VIEW profiles AS
SELECT source_id AS profile_id, version, corpus, path
FROM _sources
WHERE format = 'tsdb';
