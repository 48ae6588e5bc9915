-- One row for each accepted tree of `work` that is not simply what the decisions leave, as `remaining` has it.
CREATE MACRO _trees_to_find(work, remaining) AS TABLE
SELECT row_number() OVER (ORDER BY w.constraint_set, w.analysis) AS accepted_tree, w.*, a.analysis_hash AS old_hash
FROM (
    SELECT constraint_set, judged_in, sentence_id, unnest(analyses) AS analysis
    FROM query_table(work)
    ANTI JOIN (FROM query_table(remaining) WHERE old_tree IS NOT NULL) USING (constraint_set)
    WHERE verdict = 'accepted' AND sentence_id IS NOT NULL
) AS w
JOIN _analyses AS a ON a.sentence_id = w.judged_in AND a.analysis = w.analysis;
