-- The chain of an edge that adds nothing to a tree, as those of the top node do. It is less than any real chain.
CREATE MACRO _no_chain() AS -1;
