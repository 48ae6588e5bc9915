-- Move the semantic decisions in the log or among the blazes to where `fresh_predicates` has their predicates.
-- A link that counts characters was tied to the wrong tokens if it reached past a stem.
WITH moves AS (
    SELECT
        sentence_id, old.label, old.token_start AS old_start, old.token_end AS old_end,
        new.token_start AS new_start, new.token_end AS new_end
    FROM _predicates AS old
    JOIN fresh_predicates AS new USING (sentence_id, analysis, predicate)
),
moved AS (
    SELECT d.entry_id AS id, min((h.new_start, h.new_end)) AS span, min(p.new_start) AS new_target
    FROM {table} AS d
    JOIN moves AS h
        ON h.sentence_id = d.sentence_id AND h.old_start = d.token_start AND h.old_end = d.token_end
        AND starts_with(d.pattern || ' ', h.label || ' ')
    LEFT JOIN moves AS p
        ON p.sentence_id = d.sentence_id AND p.old_start = d.target AND ends_with(d.pattern, ' ' || p.label)
    WHERE d.kind = 'semantic' AND {is_own}
    GROUP BY d.entry_id
)
UPDATE {table} SET token_start = span[1], token_end = span[2], target = coalesce(new_target, target)
FROM moved
WHERE entry_id = id;
