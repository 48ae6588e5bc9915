-- What the decision `d` says of the discriminant `c` on the same words, or null if nothing. A yes to a chain settles
-- the rules and the type too.
CREATE MACRO _implied_answer(d, c) AS
CASE
    -- A pattern may quote the words, in either case.
    WHEN c.kind = d.kind AND lower(c.pattern) = lower(d.pattern) THEN CASE
        WHEN d.kind <> 'rule' OR d.target_offset IS NULL OR c.target = c.token_start + d.target_offset THEN d.value
    END
    WHEN NOT d.value THEN NULL
    WHEN d.kind = 'chain' AND c.kind = 'rule' THEN list_contains(string_split(d.pattern, '@'), c.pattern)
    -- An unknown type may be any.
    WHEN '?' IN (split_part(d.pattern, '@', -1), split_part(c.pattern, '@', -1)) THEN NULL
    WHEN d.kind = 'chain' AND c.kind = 'lexical-type' THEN c.pattern = split_part(d.pattern, '@', -1)
    -- The same words have one of each of these.
    WHEN d.kind = c.kind AND d.kind IN ('lexical-entry', 'lexical-type', 'tag', 'chain') THEN false
END;
