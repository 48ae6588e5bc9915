-- How much a property counts when two analyses are compared. The labelled spans of a derivation are its rules and
-- entries. Its chains only break ties, so that a tree beats one with the same labels in another order.
CREATE MACRO _weight(kind) AS
CASE WHEN kind IN ('rule', 'lexical-entry') THEN 4096 WHEN kind = 'chain' THEN 1 ELSE 0 END;
