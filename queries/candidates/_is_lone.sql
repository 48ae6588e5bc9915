-- Whether a row of _sentences is a list of one analysis, whose candidates are derived rather than stored.
-- Most treebanks hold nothing else, and storing their candidates would double the time and size of an import.
CREATE MACRO _is_lone(s) AS
s.packing = 'list' AND s.n_analyses = 1;
