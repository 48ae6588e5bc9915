-- The lexical types of $version that lie below $type.
WITH RECURSIVE below (type) AS (
    SELECT $type::VARCHAR
    UNION
    SELECT t.type FROM types AS t JOIN below AS b ON t.supertype = b.type WHERE t.version = $version
)
SELECT type FROM below WHERE type IN (SELECT type FROM lexicon WHERE version = $version) ORDER BY type;
