-- A text with its accents composed, however it was typed. On Spark, which cannot do this, it stays as it is.
CREATE MACRO _composed(text) AS nfc_normalize(text);
