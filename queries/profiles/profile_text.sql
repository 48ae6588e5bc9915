-- A field of a profile's line, counted from 1, with its escapes undone. Null if it is empty.
CREATE MACRO profile_text(content, field) AS
-- No field holds a bare @, so one can keep an escaped backslash apart from an s or n that follows it.
-- nullif would split the line twice.
replace(replace(replace(replace(
    list_filter(string_split(content, '@')[field:field], lambda text: text <> '')[1],
    '\\', '\@'), '\n', chr(10)), '\s', '@'), '\@', '\'
);
