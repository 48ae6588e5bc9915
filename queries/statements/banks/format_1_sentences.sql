-- The columns of _sentences that a shard of format 1 lacks, one on each line. Importing it finds their true values.
SELECT
    false AS is_ignored,
FROM _sentences AS p;
