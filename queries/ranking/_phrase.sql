-- A number for the words between two vertices, the same wherever they occur. Null for no words.
CREATE MACRO _phrase(words, token_start, token_end) AS
CASE WHEN token_end > token_start THEN md5_number_lower(lower(_words(words, token_start, token_end))) END;
