-- One row for each property of each analysis (the `holder`) of the lists in `wanted` (sentence_id).
-- A predicate that is tied to no words gets the empty span 0 to 0.
CREATE MACRO _list_properties(wanted) AS TABLE
WITH listed AS NOT MATERIALIZED (
    SELECT sentence_id, n_analyses, has_semantics
    FROM _sentences
    SEMI JOIN query_table(wanted) USING (sentence_id)
),
listed_trees AS NOT MATERIALIZED (
    SELECT sentence_id, analysis FROM _analyses JOIN listed USING (sentence_id) WHERE analysis <= listed.n_analyses
),
listed_predicates AS NOT MATERIALIZED (
    SELECT p.* FROM _predicates AS p JOIN listed USING (sentence_id) WHERE listed.has_semantics
),
semantic AS (
    SELECT sentence_id, analysis, token_start, token_end, NULL AS target, label AS pattern
    FROM listed_predicates
    UNION ALL
    SELECT
        h.sentence_id, h.analysis, h.token_start, h.token_end, coalesce(p.token_start, _wordless_target()),
        concat_ws(' ', h.label, d.relation, p.label)
    FROM _dependencies AS d
    JOIN listed_predicates AS h ON h.sentence_id = d.sentence_id AND h.analysis = d.analysis AND h.predicate = d.head
    JOIN listed_predicates AS p
        ON p.sentence_id = d.sentence_id AND p.analysis = d.analysis AND p.predicate = d.dependent
)
FROM _tree_properties('listed_trees')
UNION ALL BY NAME
SELECT DISTINCT
    sentence_id, analysis AS holder, 'semantic' AS kind, pattern, false AS on_word,
    coalesce(token_start, 0) AS token_start, coalesce(token_end, 0) AS token_end, target
FROM semantic;
