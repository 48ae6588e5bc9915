-- One row for each labelled span or arc in which a constraint set's first suggestion differs from the accepted
-- analysis. It is `lost` (only the old one has it) or else gained. The arguments are steps of _replay_suggested.
CREATE MACRO _differences(suggested, properties, known) AS TABLE
WITH inexact AS MATERIALIZED (FROM query_table(suggested) WHERE rank = 1 AND NOT is_exact),
new_ids AS MATERIALIZED (SELECT constraint_set, sentence_id, unnest(ids) AS id FROM inexact),
their_properties AS MATERIALIZED (
    SELECT s.constraint_set, p.* FROM query_table(properties) AS p JOIN inexact AS s USING (accepted_tree)
),
old_ids AS MATERIALIZED (SELECT constraint_set, item, unnest(ids) AS id FROM their_properties),
gained AS MATERIALIZED (FROM new_ids ANTI JOIN old_ids USING (constraint_set, id))
SELECT
    p.constraint_set, true AS lost, p.kind, p.pattern, _words(o.words, p.old_start, p.old_end) AS words,
    o.char_starts[p.old_start + 1] AS place
FROM their_properties AS p
JOIN _sentences AS o ON o.sentence_id = p.old_id
ANTI JOIN (FROM old_ids SEMI JOIN new_ids USING (constraint_set, id)) USING (item)
WHERE _weight(p.kind) = _main_weight()
UNION ALL
SELECT s.constraint_set, false, c.kind, c.pattern, _words(n.words, c.token_start, c.token_end), c.anchor - 1
FROM gained AS s
JOIN query_table(known) AS c USING (sentence_id, id)
JOIN _sentences AS n USING (sentence_id)
WHERE _weight(c.kind) = _main_weight();
