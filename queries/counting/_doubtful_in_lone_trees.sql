-- The constraint set of each of `constraints`, on lists of one analysis, that this analysis may fail to meet. They are
-- as for _matching_candidates, but no candidates are derived: a derivation's nodes answer for its rules, types, entries
-- and chains. Any other kind is in doubt.
CREATE MACRO _doubtful_in_lone_trees(constraints) AS TABLE
WITH derivations AS MATERIALIZED (
    SELECT sentence_id
    FROM _sentences
    SEMI JOIN query_table(constraints) USING (sentence_id)
    WHERE formalism = 'derivation'
),
lone_nodes AS NOT MATERIALIZED (
    SELECT sentence_id, token_start, token_end, node, lower(label) AS name, word IS NOT NULL AS on_word, type
    FROM _nodes
    SEMI JOIN derivations USING (sentence_id)
    WHERE analysis = 1
),
on_chains AS MATERIALIZED (FROM query_table(constraints) WHERE kind IN ('chain', 'lexical-type', 'lexical-entry')),
decided_chains AS (
    SELECT
        sentence_id, token_start, token_end, bool_or(on_word) AS on_word, any_value(name) FILTER (on_word) AS entry,
        any_value(coalesce(type, '?')) FILTER (on_word) AS lexical_type,
        string_agg(if(on_word, coalesce(type, '?'), name), '@' ORDER BY node) AS chain
    FROM lone_nodes
    SEMI JOIN on_chains USING (sentence_id, token_start, token_end)
    GROUP BY sentence_id, token_start, token_end
),
beside_chains AS (
    SELECT
        d.constraint_set, {kind: d.kind, pattern: d.pattern, value: d.value} AS decision,
        {
            kind: d.kind, on_word: c.on_word,
            pattern: CASE d.kind WHEN 'chain' THEN c.chain WHEN 'lexical-type' THEN c.lexical_type ELSE c.entry END
        } AS candidate
    FROM on_chains AS d
    LEFT JOIN decided_chains AS c USING (sentence_id, token_start, token_end)
)
SELECT constraint_set FROM beside_chains WHERE coalesce(_is_named(candidate, decision), false) <> decision.value
UNION ALL
SELECT constraint_set
FROM query_table(constraints) AS d
LEFT JOIN (FROM lone_nodes WHERE NOT on_word) AS n
    ON n.sentence_id = d.sentence_id AND n.token_start = d.token_start AND n.token_end = d.token_end
    AND n.name = d.pattern
WHERE d.kind = 'rule' AND (n.node IS NOT NULL) <> d.value
UNION ALL
SELECT constraint_set
FROM query_table(constraints)
WHERE kind NOT IN ('rule', 'chain', 'lexical-type', 'lexical-entry') OR target IS NOT NULL
    OR sentence_id NOT IN (FROM derivations);
