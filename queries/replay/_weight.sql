-- How much a property counts when two analyses are compared. For a derivation, what counts are its labelled spans:
-- its rules and entries. Chains and bracketings only break ties, so that no other tree scores as well as the same one.
CREATE MACRO _weight(kind) AS
CASE
    WHEN kind IN ('lexical-type', 'semantic', 'choice') THEN 0
    WHEN kind IN ('chain', 'constituent') THEN 1
    ELSE _main_weight()
END;
