-- One row for each row of `work`, from _replay_work: its outcome and the cause of that, the `decisions` to carry,
-- those `dropped`, and the new `trees` that are nearest to the accepted ones. The names come from _version_names.
--
-- Each step can be run alone, on tables that hold the rows of the steps before it.
CREATE MACRO _replay_searched(work, old_names, new_names, strict, manual_only, renames) AS TABLE
WITH restated AS MATERIALIZED (FROM _restated_decisions(work, strict, manual_only, renames)),
remaining AS MATERIALIZED (FROM _remaining_after(work, 'restated')),
sought AS MATERIALIZED (FROM _trees_to_find(work, 'remaining')),
sought_candidates AS MATERIALIZED (FROM _candidates_of('sought')),
sought_properties AS MATERIALIZED (FROM _restated_properties('sought', 'sought_candidates', strict, renames)),
suggested AS MATERIALIZED (
    FROM _suggestions('sought', 'sought_properties', 'sought_candidates', 'restated', 'remaining', strict)
),
found AS MATERIALIZED (FROM _found_trees('remaining', 'suggested')),
dropped AS MATERIALIZED (FROM _dropped_decisions('restated', 'remaining', 'suggested', strict)),
outcomes AS MATERIALIZED (FROM _replay_outcomes(work, 'restated', 'remaining', 'found', 'dropped', strict)),
differences AS MATERIALIZED (FROM _differences('suggested', 'sought_properties', 'sought_candidates')),
causes AS MATERIALIZED (FROM _causes('outcomes', 'restated', 'sought_candidates', 'differences', old_names, new_names)),
carried AS MATERIALIZED (FROM _carried_decisions('restated', 'dropped', 'outcomes', strict))
SELECT *, false AS is_unchanged
FROM outcomes
LEFT JOIN carried USING (constraint_set)
LEFT JOIN causes USING (constraint_set);
