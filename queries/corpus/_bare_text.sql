-- A text that has been through _squeeze, without its punctuation. Null if it has nothing else.
-- Marks that belong to a number, or are read as words, stay: -5, 1.5 and 5% are not 5, 15 and 5.
CREATE MACRO _bare_text(squeezed) AS
nullif(regexp_replace(squeezed, '((?:\pN[.,:/]|-)\pN|[%&#@])|[\pP`´]', '\1', 'g'), '');
