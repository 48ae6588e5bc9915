-- One name, or a list of names, as a list.
CREATE MACRO _as_list(names VARCHAR) AS [names], (names) AS names::VARCHAR[];
