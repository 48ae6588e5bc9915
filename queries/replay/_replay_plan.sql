-- One row for each row of _replay_work: what a replay gives. Work whose tree is plainly unchanged is settled by its
-- hash, and only the rest is searched. The library runs these same steps, the last two on a batch of work at a time.
CREATE MACRO _replay_plan(old, new, strict, manual_only, renames, match) AS TABLE
WITH old_work AS MATERIALIZED (FROM _replay_work(old, new, match)),
old_names AS MATERIALIZED (FROM _version_names(old)),
new_names AS MATERIALIZED (FROM _version_names(new)),
settled AS MATERIALIZED (FROM _replay_unchanged('old_work', strict, manual_only, renames)),
unsettled AS MATERIALIZED (FROM old_work ANTI JOIN settled USING (constraint_set))
FROM _replay_searched('unsettled', 'old_names', 'new_names', strict, manual_only, renames)
UNION ALL BY NAME
FROM settled;
