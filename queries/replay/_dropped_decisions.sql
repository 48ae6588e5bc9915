-- One row for each of the restated `decisions` that has to go: it stands in the way of the old tree (`is_exact`), or
-- nothing would remain and the suggestion contradicts it. What is carried can therefore always be met. The strict rule
-- drops nothing.
CREATE MACRO _dropped_decisions(decisions, remaining, suggested, strict) AS TABLE
SELECT DISTINCT d.constraint_set, d.item, s.is_exact
FROM query_table(decisions) AS d
JOIN query_table(suggested) AS s USING (constraint_set)
LEFT JOIN query_table(remaining) AS r USING (constraint_set)
WHERE NOT strict AND (s.is_exact OR s.rank = 1 AND coalesce(r.n, 0) = 0) AND list_has_any(s.ids, d.ids) <> d.value;
