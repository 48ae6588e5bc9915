-- One row for each row of `work`, from _replay_work: its outcome and the cause of that, the `decisions` to carry,
-- those `dropped`, and the new `trees` that are nearest to the accepted ones. The names come from _version_names.
CREATE MACRO _replay_searched(work, old_names, new_names, strict, manual_only, renames) AS TABLE
WITH restated AS MATERIALIZED (FROM _restated_decisions(work, strict, manual_only, renames)),
remaining AS MATERIALIZED (FROM _remaining_after(work, 'restated')),
confirmed AS MATERIALIZED (FROM _replay_confirmed(work, 'restated', 'remaining', strict)),
unconfirmed AS MATERIALIZED (FROM query_table(work) ANTI JOIN confirmed USING (constraint_set))
FROM _replay_suggested('unconfirmed', 'restated', 'remaining', old_names, new_names, strict, renames)
UNION ALL BY NAME
FROM confirmed;
