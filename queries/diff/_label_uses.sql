-- One row for each label that a sentence uses in version `old` or `new`, with the number of uses in each.
-- Only sentences with analyses on both sides count, and both sides are always measured alike.
CREATE MACRO _label_uses(old, new) AS TABLE
WITH the_pairs AS MATERIALIZED (FROM _diff_pairs(old, new)),
trees AS MATERIALIZED (FROM _diff_trees(old, new, 'the_pairs')),
compared AS MATERIALIZED (FROM trees WHERE new_analysis IS NOT NULL OR new_chains IS NOT NULL),
picked AS MATERIALIZED (
    SELECT t.*, s.formalism, s.packing
    FROM (
        SELECT
            old_id, unnest([true, false]) AS is_old, unnest([old_id, new_id]) AS sentence_id,
            unnest([old_analysis, new_analysis]) AS analysis
        FROM compared
    ) AS t
    JOIN _sentences AS s USING (sentence_id)
),
-- Where no tree stands for a packed sentence, a label counts once if any analysis has it.
whole AS MATERIALIZED (
    SELECT old_id, unnest([true, false]) AS is_old, unnest([old_id, new_id]) AS sentence_id
    FROM the_pairs
    ANTI JOIN trees USING (old_id)
    WHERE old_held > 0 AND new_held > 0 AND old_formalism = new_formalism
),
their_chains AS (
    SELECT old_id, is_old, true AS is_whole, c.labels, c.word, c.type
    FROM whole
    JOIN _chains AS c USING (sentence_id)
    UNION ALL
    SELECT old_id, false, false, c.labels, c.word, c.type
    FROM (SELECT old_id, new_id AS sentence_id, unnest(new_chains) AS chain FROM compared)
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
uses AS (
    SELECT
        old_id, is_old, is_whole,
        if(formalism = 'derivation', if(on_word, 'entry', 'rule'), if(on_word, 'tag', 'category')) AS kind,
        if(formalism = 'derivation', lower(label), label) AS label
    FROM their_nodes
    UNION ALL
    SELECT old_id, is_old, is_whole, 'type', type FROM their_nodes SEMI JOIN typed USING (old_id) WHERE on_word
    UNION ALL
    SELECT old_id, is_old, is_whole, 'relation', relation FROM their_nodes
    UNION ALL
    -- Packed choices store few trees, but their candidates tell the rules of each.
    SELECT old_id, is_old, t.analysis IS NULL, 'rule', c.pattern
    FROM (FROM picked UNION ALL BY NAME FROM whole) AS t
    JOIN _sentences AS s USING (sentence_id)
    JOIN _candidates AS c USING (sentence_id)
    WHERE CASE
        WHEN s.packing <> 'choices' OR c.kind <> 'rule' THEN false
        WHEN t.analysis IS NULL THEN true
        WHEN t.analysis <= s.n_analyses THEN get_bit(c.context, t.analysis - 1) = 1
    END
),
counted AS (
    SELECT
        old_id, kind, label,
        if(is_whole, least(count(*) FILTER (is_old), 1), count(*) FILTER (is_old)) AS n_old,
        if(is_whole, least(count(*) FILTER (NOT is_old), 1), count(*) FILTER (NOT is_old)) AS n_new
    FROM uses
    WHERE label <> ''
    GROUP BY old_id, kind, label, is_whole
)
SELECT c.*, p.new_id, p.corpus, p.key, p.text, p.new_corpus, p.new_key
FROM counted AS c
JOIN the_pairs AS p USING (old_id);
