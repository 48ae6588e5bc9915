-- The rows of _counterparts for all known copies, taking `versions` (a name or a list, perhaps empty) to be copies as
-- well.
CREATE MACRO _counterparts_among(versions) AS TABLE
WITH said_to_be_copies AS MATERIALIZED (FROM _named_versions(versions)),
known_copies AS MATERIALIZED (FROM _copy_pairs('said_to_be_copies'))
FROM _counterparts('known_copies');
