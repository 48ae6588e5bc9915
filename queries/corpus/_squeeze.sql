-- A text without what the matching of sentences ignores: white space, case and Unicode normal form.
-- Upper case first, so that both sigmas and both spellings of sharp s fall together.
CREATE MACRO _squeeze(text) AS
replace(nfc_normalize(lower(upper(nfc_normalize(regexp_replace(text, '[\s\pZ\x{85}\x{0B}]+', '', 'g'))))), 'ß', 'ss');
