-- Whether the decision `d` names the pattern of the candidate `c`, which is of its kind. An unknown lexical type
-- excludes nothing. So a yes takes in the candidates that may be what it names, and a no only those that surely are.
CREATE MACRO _is_named(c, d) AS
CASE
    WHEN c.pattern = d.pattern THEN true
    WHEN c.kind = 'constituent' THEN _squeeze(c.pattern) = _squeeze(d.pattern)
    WHEN NOT c.on_word OR c.kind NOT IN ('chain', 'lexical-type') THEN false
    WHEN ends_with(d.pattern, '?') THEN _untyped(c.pattern) = d.pattern
    WHEN d.value AND ends_with(c.pattern, '?') THEN _untyped(d.pattern) = c.pattern
    ELSE false
END;
