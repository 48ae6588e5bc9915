-- The words between two vertices, as text.
CREATE MACRO _words(words, token_start, token_end) AS
coalesce(array_to_string(words[token_start + 1:token_end], ' '), '');
