-- One row for each two versions that are known to be different releases, both ways round: work was replayed from one
-- to the other, or they were imported with different grammars.
CREATE VIEW _other_releases AS
SELECT unnest([r.version, r.other]) AS version, unnest([r.other, r.version]) AS other FROM _replays AS r
UNION
SELECT a.version, b.version FROM _versions AS a JOIN _versions AS b ON a.grammar_digest <> b.grammar_digest;
