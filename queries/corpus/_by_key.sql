-- Whether `match`, which is text or key, asks that sentences whose texts were edited be paired by their keys.
CREATE MACRO _by_key(match) AS
CASE match WHEN 'text' THEN false WHEN 'key' THEN true ELSE error('sentences match by text or by key') END;
