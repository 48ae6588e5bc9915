-- A chain over a word, or a lexical type, as it would read if the type were not known.
CREATE MACRO _untyped(pattern) AS
regexp_replace(pattern, '[^@]+$', '?');
