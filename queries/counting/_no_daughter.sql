-- The node that stands in for a daughter that an edge lacks. It is less than any real node.
CREATE MACRO _no_daughter() AS -1;
