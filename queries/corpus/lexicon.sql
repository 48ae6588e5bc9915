-- One row for each lexical entry of each version's grammar.
--
-- entry: The entry's name, in lower case.
-- type: Its lexical type.
CREATE VIEW lexicon AS
SELECT version, entry, type
FROM _lexicon;
