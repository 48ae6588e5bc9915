-- A text with its accents composed, however it was typed.
CREATE MACRO _composed(text) AS nfc_normalize(text);
