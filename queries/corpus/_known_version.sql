-- A version's name, or an error if it has no sentences: a misspelt name must not look like an empty result.
CREATE MACRO _known_version(name) AS
CASE
    WHEN EXISTS (FROM _sentences AS s WHERE s.version = name) THEN name
    ELSE error(concat('there is no version ''', name, ''' with any sentences'))
END;
