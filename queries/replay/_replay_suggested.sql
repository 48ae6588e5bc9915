-- A row as of _replay_searched for each row of `work`, by a search for the new trees that are nearest to the accepted
-- ones. `decisions` and `remaining` are the first steps of _replay_searched, and may be about more work than this.
--
-- Each step can be run alone, on tables that hold the rows of the steps before it.
CREATE MACRO _replay_suggested(work, decisions, remaining, old_names, new_names, strict, renames) AS TABLE
WITH sought AS MATERIALIZED (FROM _trees_to_find(work, remaining)),
sought_candidates AS MATERIALIZED (FROM _candidates_of('sought')),
sought_properties AS MATERIALIZED (FROM _restated_properties('sought', 'sought_candidates', strict, renames)),
suggested AS MATERIALIZED (
    FROM _suggestions('sought', 'sought_properties', 'sought_candidates', decisions, remaining, strict)
),
found AS MATERIALIZED (FROM _found_trees(remaining, 'suggested')),
dropped AS MATERIALIZED (FROM _dropped_decisions(decisions, remaining, 'suggested', strict)),
outcomes AS MATERIALIZED (FROM _replay_outcomes(work, decisions, remaining, 'found', 'dropped', strict)),
differences AS MATERIALIZED (FROM _differences('suggested', 'sought_properties', 'sought_candidates')),
causes AS MATERIALIZED (FROM _causes('outcomes', decisions, 'sought_candidates', 'differences', old_names, new_names)),
carried AS MATERIALIZED (FROM _carried_decisions(decisions, 'dropped', 'outcomes', strict))
SELECT *, false AS is_unchanged
FROM outcomes
LEFT JOIN carried USING (constraint_set)
LEFT JOIN causes USING (constraint_set);
