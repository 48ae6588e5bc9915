-- One row for each property of each chain in `chains`, which has
-- (sentence_id, holder, token_start, token_end, splits, labels, word, type). `holder` is passed through.
-- An import gives forests the same properties in candidates/forest_candidates.py, which is tested equal to this.
-- A lexical type that is not known is written as a question mark.
CREATE MACRO _chain_properties(chains) AS TABLE
WITH named AS (
    SELECT
        c.sentence_id,
        c.holder,
        c.token_start,
        c.token_end,
        c.word IS NOT NULL AS on_word,
        [lower(label) FOR label IN c.labels] AS names,
        CASE WHEN on_word THEN names[:-2] ELSE names END AS rules,
        coalesce(c.type, '?') AS lexical_type,
        [c.token_start] || c.splits || [c.token_end] AS bounds,
        array_to_string([_words(s.words, bounds[i], bounds[i + 1]) FOR i IN range(1, len(bounds))], ' || ')
            AS bracketing
    FROM query_table(chains) AS c
    JOIN _sentences AS s USING (sentence_id)
    WHERE len(c.labels) > 0
)
SELECT
    sentence_id, holder, token_start, token_end, NULL::INTEGER AS target, on_word, bracketing,
    unnest(
        [{kind: 'rule', pattern: rule} FOR rule IN list_distinct(rules)]
        || CASE
            WHEN on_word THEN [
                {kind: 'lexical-entry', pattern: names[-1]},
                {kind: 'lexical-type', pattern: lexical_type},
                {kind: 'chain', pattern: array_to_string(rules || [lexical_type], '@')}
            ]
            ELSE [{kind: 'constituent', pattern: bracketing}, {kind: 'chain', pattern: array_to_string(rules, '@')}]
        END,
        recursive := true
    )
FROM named;
