-- The number of steps in the pattern of a dependency path.
CREATE MACRO _path_length(pattern) AS
len(string_split(split_part(pattern, ' = ', 1), ':'));
