-- One row for each property of each of `accepted_trees`, from _trees_to_find, in the terms of the new sentence, whose
-- candidates are `known`. `old_start` and `old_end` are its place in the old one.
CREATE MACRO _restated_properties(accepted_trees, known, strict, renames) AS TABLE
WITH old_trees AS (SELECT judged_in AS sentence_id, analysis FROM query_table(accepted_trees)),
old_properties AS MATERIALIZED (
    SELECT
        row_number() OVER () AS item, a.accepted_tree, a.judged_in AS old_id, a.sentence_id, true AS value,
        p.* EXCLUDE (sentence_id)
    FROM _analysis_properties('old_trees') AS p
    JOIN query_table(accepted_trees) AS a ON a.judged_in = p.sentence_id AND a.analysis = p.analysis
)
SELECT p.accepted_tree, p.old_id, p.token_start AS old_start, p.token_end AS old_end, t.*
FROM _translate('old_properties', known, renames, strict) AS t
JOIN old_properties AS p USING (item);
