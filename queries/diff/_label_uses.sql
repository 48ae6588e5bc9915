-- One row for each label that a sentence of `compared`, from _diff_trees, uses on either side, with the number of uses
-- on each. Only sentences with analyses on both sides count, and both sides are always measured alike. Those in which
-- no use differs are summed up, under a null `old_id`.
CREATE MACRO _label_uses(compared) AS TABLE
WITH heeded_pairs AS NOT MATERIALIZED (FROM query_table(compared) WHERE NOT is_ignored),
alike AS MATERIALIZED (FROM _same_labels('heeded_pairs')),
unlike AS MATERIALIZED (
    FROM heeded_pairs ANTI JOIN alike USING (old_id) WHERE new_analysis IS NOT NULL OR new_chains IS NOT NULL
),
picked AS MATERIALIZED (
    SELECT t.*, s.formalism, s.packing
    FROM (
        SELECT
            old_id, unnest([true, false]) AS is_old, unnest([old_id, new_id]) AS sentence_id,
            unnest([old_analysis, new_analysis]) AS analysis
        FROM unlike
    ) AS t
    JOIN _sentences AS s USING (sentence_id)
),
-- Where no tree stands for a packed sentence, a label counts once if any analysis has it.
whole AS MATERIALIZED (
    SELECT old_id, unnest([true, false]) AS is_old, unnest([old_id, new_id]) AS sentence_id
    FROM heeded_pairs
    WHERE basis IS NULL AND is_comparable AND new_held > 0
),
their_chains AS (
    SELECT old_id, is_old, true AS is_whole, c.labels, c.word, c.type
    FROM whole
    JOIN _chains AS c USING (sentence_id)
    UNION ALL
    SELECT old_id, false, false, c.labels, c.word, c.type
    FROM (SELECT old_id, new_id AS sentence_id, unnest(new_chains) AS chain FROM unlike)
    JOIN _chains AS c USING (sentence_id, chain)
),
their_nodes AS MATERIALIZED (
    SELECT old_id, is_old, false AS is_whole, formalism, label, word IS NOT NULL AS on_word, type, relation
    FROM picked
    JOIN _nodes USING (sentence_id, analysis)
    WHERE packing <> 'choices'
    UNION ALL
    SELECT old_id, is_old, true, formalism, label, word IS NOT NULL, type, relation
    FROM whole
    JOIN _sentences AS s USING (sentence_id)
    JOIN _nodes USING (sentence_id)
    WHERE s.packing = 'list'
    UNION ALL
    SELECT old_id, is_old, is_whole, 'derivation', label, word IS NOT NULL AND place = len(labels), type, NULL
    FROM (SELECT *, unnest(labels) AS label, generate_subscripts(labels, 1) AS place FROM their_chains)
),
-- A version without a grammar has no types, which is no shift in their use.
typed AS (SELECT old_id FROM their_nodes WHERE type IS NOT NULL GROUP BY old_id HAVING count(DISTINCT is_old) = 2),
counted_nodes AS MATERIALIZED (
    SELECT n.* REPLACE (if(t.old_id IS NULL, NULL, type) AS type), 1 AS n
    FROM their_nodes AS n
    LEFT JOIN typed AS t USING (old_id)
    UNION ALL BY NAME
    SELECT unnest([true, false]) AS is_old, false AS is_whole, *
    FROM (
        SELECT formalism, label, word IS NOT NULL AS on_word, if(a.typed, type, NULL) AS type, relation, count(*) AS n
        FROM _nodes
        JOIN alike AS a ON a.old_id = sentence_id AND a.old_analysis = analysis
        GROUP BY ALL
    )
),
uses AS (
    SELECT
        old_id, is_old, is_whole,
        if(formalism = 'derivation', if(on_word, 'entry', 'rule'), if(on_word, 'tag', 'category')) AS kind,
        if(formalism = 'derivation', lower(label), label) AS label, n
    FROM counted_nodes
    UNION ALL
    SELECT old_id, is_old, is_whole, 'type', type, n FROM counted_nodes WHERE on_word
    UNION ALL
    SELECT old_id, is_old, is_whole, 'relation', relation, n FROM counted_nodes
    UNION ALL
    -- Packed choices store few trees, but their candidates tell the rules of each.
    SELECT old_id, is_old, t.analysis IS NULL, 'rule', c.pattern, 1
    FROM (FROM picked UNION ALL BY NAME FROM whole) AS t
    JOIN _sentences AS s USING (sentence_id)
    JOIN _candidates AS c USING (sentence_id)
    WHERE CASE
        WHEN s.packing <> 'choices' OR c.kind <> 'rule' THEN false
        WHEN t.analysis IS NULL THEN true
        WHEN t.analysis <= s.n_analyses THEN get_bit(c.context, t.analysis - 1) = 1
    END
)
SELECT
    old_id, kind, label,
    least(sum(if(is_old, n, 0)), if(is_whole, 1, NULL))::BIGINT AS n_old,
    least(sum(if(is_old, 0, n)), if(is_whole, 1, NULL))::BIGINT AS n_new
FROM uses
WHERE label <> ''
GROUP BY old_id, kind, label, is_whole;
