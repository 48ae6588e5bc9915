-- One row for each candidate: the equal rows of `properties` merged, with a list of their `holders`.
-- `properties` has the columns of _chain_properties, and `n_trees`: how many analyses the holder stands for.
-- Discriminants get the lowest ids, since people type them.
CREATE MACRO _merge_properties(properties) AS TABLE
WITH merged AS (
    SELECT
        sentence_id, kind, pattern, token_start, token_end, target,
        bool_or(on_word) AS on_word,
        CASE WHEN min(bracketing) = max(bracketing) THEN min(bracketing) END AS bracketing,
        sum(n_trees)::HUGEINT AS n_analyses,
        list(holder) AS holders
    FROM query_table(properties)
    GROUP BY ALL
),
-- An unknown lexical type excludes nothing, so beside one, a yes to a rival would leave more than its count promises.
doubtful AS (
    SELECT sentence_id, kind, token_start, token_end, unnest(list(pattern)) AS pattern
    FROM merged
    WHERE kind IN ('chain', 'lexical-type')
    GROUP BY sentence_id, kind, token_start, token_end, _untyped(pattern)
    HAVING count(*) > 1 AND bool_or(on_word AND pattern = _untyped(pattern))
),
placed AS (
    SELECT
        m.* EXCLUDE (bracketing),
        coalesce(s.char_starts[m.token_start + 1] + 1, 1) AS anchor,
        CASE WHEN m.target >= 0 AND m.kind <> 'rule' THEN s.char_starts[m.target + 1] + 1 END AS target_anchor,
        coalesce(m.bracketing, _words(s.words, m.token_start, m.token_end)) AS words,
        -- A chain of one name is there for FFTB's decisions to match. The rule or type asks the same more plainly.
        m.n_analyses < s.n_analyses AND m.pattern <> '?' AND (m.kind <> 'chain' OR '@' IN m.pattern)
            AND d.pattern IS NULL AS asked,
        if(m.kind LIKE 'lexical%' OR m.kind IN ('morphological', 'tag'), 0, 1) AS tier
    FROM merged AS m
    JOIN _sentences AS s USING (sentence_id)
    LEFT JOIN doubtful AS d USING (sentence_id, kind, token_start, token_end, pattern)
)
SELECT
    *,
    row_number() OVER (
        PARTITION BY sentence_id
        ORDER BY NOT asked, tier, kind = 'semantic', token_start, token_end, kind, pattern, target
    )::INTEGER AS id,
    kind = 'path' AND 1 < row_number() OVER (
        PARTITION BY sentence_id, kind, if(kind = 'path', list_sort(holders), NULL)
        ORDER BY _path_length(pattern), token_start, token_end, pattern
    ) AS folded
FROM placed;
