-- One row for each property that identifies one of the stored analyses in `trees` (sentence_id, analysis).
CREATE MACRO _analysis_properties(trees) AS TABLE
WITH found AS (
    FROM _tree_properties(trees)
    UNION ALL BY NAME
    SELECT sentence_id, t.analysis AS holder, kind, pattern, token_start, token_end, target, on_word
    FROM _candidates AS c
    JOIN (SELECT DISTINCT sentence_id, analysis FROM query_table(trees)) AS t USING (sentence_id)
    JOIN _sentences AS s USING (sentence_id)
    WHERE CASE WHEN s.packing = 'choices' AND t.analysis <= s.n_analyses THEN get_bit(c.context, t.analysis - 1) = 1 END
)
SELECT sentence_id, holder AS analysis, kind, _comparable(p) AS pattern, token_start, token_end, target
FROM found AS p
WHERE _weight(kind) > 0;
