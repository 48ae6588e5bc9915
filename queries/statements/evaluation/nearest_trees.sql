-- An empty table for the rows of _nearest_trees. Asking the macro for its columns would cost as much as planning it.
CREATE OR REPLACE TEMPORARY TABLE nearest_trees (
    constraint_set BIGINT,
    is_old_tree BOOLEAN,
    n_found BIGINT,
    trees STRUCT(hash VARCHAR, analyses INTEGER[], chains INTEGER[])[]
);
