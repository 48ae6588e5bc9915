-- A word as it stands in a pattern.
CREATE MACRO _quoted(word) AS
'''' || word || '''';
