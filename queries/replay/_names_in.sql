-- The names of rules, types, entries, categories or relations in a pattern.
CREATE MACRO _names_in(kind, pattern) AS
CASE
    WHEN kind IN ('chain', 'lexical-entry', 'lexical-type') THEN [n FOR n IN string_split(pattern, '@') IF n <> '?']
    WHEN kind = 'rule' THEN [n FOR n IN string_split(pattern, ' ') IF n NOT IN ('->', '')]
    WHEN kind IN ('lexical', 'tag') THEN [regexp_extract(pattern, '\S*$')]
    WHEN kind = 'relation' THEN [regexp_extract(pattern, ' -(\S+)-> ', 1)]
    WHEN kind = 'path' THEN string_split(split_part(pattern, ' = ', 1), ':')
    ELSE []
END;
