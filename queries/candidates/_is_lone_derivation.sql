-- Whether a row of _sentences is a list of one derivation, whose candidates are derived rather than stored.
-- Most gold profiles hold nothing else, and storing their candidates would double the time and size of an import.
CREATE MACRO _is_lone_derivation(s) AS
s.packing = 'list' AND s.formalism = 'derivation' AND s.n_analyses = 1;
