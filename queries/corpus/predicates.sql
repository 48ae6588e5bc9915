-- One row for each predicate in the MRS or f-structure of each stored analysis.
--
-- predicate: Its number in its analysis, from 0.
-- label: Its name. In an MRS, in lower case and without quotes or _rel.
-- constant: Its constant argument (CARG).
-- features: The properties of its own variable or f-structure, as NAME=value|NAME=value.
CREATE VIEW predicates AS
SELECT sentence_id, analysis, predicate, label, constant, features, token_start, token_end, char_start, char_end
FROM _predicates;
