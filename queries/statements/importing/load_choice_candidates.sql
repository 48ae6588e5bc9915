-- Store the candidates of packed choices, which Python has worked out. Their ids are ordered as all others are.
INSERT INTO _candidates BY NAME
WITH counted AS (
    SELECT
        c.* REPLACE (c.context::BIT AS context),
        false AS on_word,
        bit_count(c.context::BIT) AS n_analyses,
        -- An alternative's name is no property that a person could judge. It is there for selects to match.
        c.kind <> 'choice' AND '0' IN c.context AS asked
    FROM _given AS c
    WHERE '1' IN c.context OR c.kind = 'choice'
)
SELECT
    *,
    row_number() OVER (
        PARTITION BY sentence_id
        ORDER BY NOT asked, tier, kind = 'f-structure', token_start, token_end, kind, pattern, target
    ) AS id
FROM counted
ORDER BY sentence_id, id;
