-- The same as _squeeze, which spends most of its time on normal forms. They change nothing in a text that has only
-- plain spaces, common Latin, Greek and Cyrillic letters with one lower case each, and common punctuation and symbols.
CREATE MACRO _squeeze_quickly(text) AS
CASE
    WHEN regexp_matches(text, '[^ -~¡-´¶-Þà-ÿΑ-ΡΣ-Ωα-ρσ-ωЀ-џ‐-‧‰-⁞←-⌨]') THEN _squeeze(text)
    ELSE lower(replace(text, ' ', ''))
END;
