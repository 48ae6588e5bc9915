-- A pattern with each of its names looked up in the map `renames`. Quoted words and bracketings are not names.
CREATE MACRO _renamed(kind, pattern, renames) AS
CASE
    WHEN cardinality(renames) = 0 OR kind = 'constituent' THEN pattern
    ELSE array_to_string([coalesce(renames[part], part) FOR part IN regexp_extract_all(pattern, '[^@ :]+|[@ :]')], '')
END;
