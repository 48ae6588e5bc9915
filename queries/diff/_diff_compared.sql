-- The rows of _diff_trees for versions `old` and `new`, from which every part of a diff is made. The library runs
-- these same steps, the search on a batch at a time.
CREATE MACRO _diff_compared(old, new, match) AS TABLE
WITH the_pairs AS MATERIALIZED (FROM _diff_pairs(old, new, match)),
accepted_pairs AS MATERIALIZED (FROM _accepted_pairs('the_pairs')),
to_search AS MATERIALIZED (FROM accepted_pairs WHERE different IS NULL),
nearest_trees AS MATERIALIZED (FROM _nearest_trees('to_search'))
FROM _diff_trees('the_pairs', 'accepted_pairs', 'nearest_trees');
