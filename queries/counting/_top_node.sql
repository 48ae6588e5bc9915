-- The node above all of a forest's roots.
CREATE MACRO _top_node() AS 0;
