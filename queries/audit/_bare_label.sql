-- A Penn Treebank label without its function tags and indices. One that begins with a dash, like -NONE-, stays whole.
CREATE MACRO _bare_label(label) AS
if(label[1] IN ('-', '='), label, split_part(split_part(label, '-', 1), '=', 1));
