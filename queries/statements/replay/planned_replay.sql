-- An empty table for the rows of _replay_plan. Asking the macro for its columns would cost as much as planning it.
CREATE OR REPLACE TEMPORARY TABLE planned_replay (
    constraint_set BIGINT,
    old_id BIGINT,
    judged_in BIGINT,
    new_id BIGINT,
    is_first BOOLEAN,
    annotator VARCHAR,
    is_ruling BOOLEAN,
    is_edited BOOLEAN,
    trees STRUCT(hash VARCHAR, analyses INTEGER[], chains INTEGER[])[],
    is_old_tree BOOLEAN,
    is_picked BOOLEAN,
    n_remaining HUGEINT,
    outcome VARCHAR,
    decisions STRUCT(
        kind VARCHAR, pattern VARCHAR, token_start INTEGER, token_end INTEGER, target INTEGER, value BOOLEAN,
        first_origin VARCHAR
    )[],
    dropped STRUCT(
        kind VARCHAR, pattern VARCHAR, token_start INTEGER, token_end INTEGER, target INTEGER, value BOOLEAN,
        first_origin VARCHAR
    )[],
    cause VARCHAR,
    blamed VARCHAR,
    explanation VARCHAR,
    difference VARCHAR,
    names_changed VARCHAR,
    is_unchanged BOOLEAN
);
