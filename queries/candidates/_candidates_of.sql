-- One row for each candidate, stored or derived, of the sentences in `wanted` (sentence_id).
CREATE MACRO _candidates_of(wanted) AS TABLE
WITH lone AS NOT MATERIALIZED (
    SELECT sentence_id
    FROM _sentences AS s
    SEMI JOIN query_table(wanted) USING (sentence_id)
    WHERE _is_lone(s)
),
lone_properties AS (SELECT *, 1 AS n_trees FROM _list_properties('lone'))
FROM _candidates SEMI JOIN query_table(wanted) USING (sentence_id)
UNION ALL BY NAME
SELECT * EXCLUDE (holders), '1'::BIT AS context
FROM _merge_properties('lone_properties');
