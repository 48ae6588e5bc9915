-- One row for each of `compared`, from _diff_trees, whose two stored trees use the same labels equally often, which a
-- sum of hashes tells. They are `typed` if both know their lexical types.
CREATE MACRO _same_labels(compared) AS TABLE
WITH stored_pairs AS MATERIALIZED (
    SELECT old_id, new_id, old_analysis, new_analysis, old_formalism AS formalism
    FROM query_table(compared)
    WHERE new_analysis IS NOT NULL AND 'choices' NOT IN (old_packing, new_packing)
),
sums AS MATERIALIZED (
    SELECT
        sentence_id, analysis, sum(hash(label, word IS NULL, relation)) AS labels,
        sum(hash(type, word IS NULL)) FILTER (type IS NOT NULL) AS types
    FROM _nodes
    SEMI JOIN (SELECT unnest([old_id, new_id]) AS sentence_id FROM stored_pairs) USING (sentence_id)
    GROUP BY sentence_id, analysis
)
SELECT p.old_id, p.old_analysis, p.formalism, o.types IS NOT NULL AND n.types IS NOT NULL AS typed
FROM stored_pairs AS p
JOIN sums AS o ON o.sentence_id = p.old_id AND o.analysis = p.old_analysis
JOIN sums AS n ON n.sentence_id = p.new_id AND n.analysis = p.new_analysis
WHERE o.labels = n.labels AND coalesce(o.types = n.types, true);
