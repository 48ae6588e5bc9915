-- A text that has been through _squeeze, without its punctuation. Null if it has nothing else.
CREATE MACRO _bare_text(squeezed) AS nullif(regexp_replace(squeezed, '[\pP`´]+', '', 'g'), '');
