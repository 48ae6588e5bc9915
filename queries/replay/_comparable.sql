-- A candidate's pattern as it is compared across versions, which may differ in spacing and case, and of which only
-- one may know the lexical types.
CREATE MACRO _comparable(c) AS
CASE
    WHEN c.kind = 'chain' AND c.on_word THEN _untyped(c.pattern)
    WHEN c.kind = 'constituent' THEN _squeeze(c.pattern)
    ELSE c.pattern
END;
