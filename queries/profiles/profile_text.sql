-- A field of a profile's line, counted from 1, with its escapes undone. Null if it is empty.
CREATE MACRO profile_text(content, field) AS
CASE WHEN regexp_matches(content, '\\[ns]')
    -- No field holds a bare @, so one can keep an escaped backslash apart from an s or n that follows it.
    THEN replace(replace(replace(replace(
        nullif(string_split(content, '@')[field], ''), '\\', '\@'), '\n', chr(10)), '\s', '@'), '\@', '\'
    )
    ELSE replace(nullif(string_split(content, '@')[field], ''), '\\', '\')
END;
