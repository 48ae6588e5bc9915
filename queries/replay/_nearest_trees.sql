-- The rows of _found_trees for `work`, from _replay_work: the first steps of a plain replay, for those who only want
-- to know where the accepted trees went.
CREATE MACRO _nearest_trees(work) AS TABLE
WITH restated AS MATERIALIZED (FROM _restated_decisions(work, false, false, NULL)),
remaining AS MATERIALIZED (FROM _remaining_after(work, 'restated')),
sought AS MATERIALIZED (FROM _trees_to_find(work, 'remaining')),
sought_candidates AS MATERIALIZED (FROM _candidates_of('sought')),
sought_properties AS MATERIALIZED (FROM _restated_properties('sought', 'sought_candidates', false, NULL)),
suggested AS MATERIALIZED (
    FROM _suggestions('sought', 'sought_properties', 'sought_candidates', 'restated', 'remaining', false)
)
FROM _found_trees('remaining', 'suggested');
