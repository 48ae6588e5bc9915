-- One row for each type of each version's grammar, and each of its direct supertypes.
--
-- type: The type's name, in lower case.
-- supertype: A type right above it.
CREATE VIEW types AS
SELECT version, type, supertype
FROM _types;
