-- One row for each of `pairs` (constraint_set, old_id, sentence_id) whose new sentence has an analysis that the old one
-- lacked. A forest is not unpacked: it counts as having gained if it has more analyses, or a new property.
CREATE MACRO _gained_analyses(pairs) AS TABLE
WITH sized AS MATERIALIZED (
    SELECT
        p.constraint_set, p.old_id, p.sentence_id,
        o.packing <> 'forest' AND n.packing <> 'forest' AND n.status <> 'too_large' AS are_lists,
        n.status = 'too_large' OR n.n_analyses > coalesce(o.n_analyses, 0) AS has_grown
    FROM query_table(pairs) AS p
    JOIN _sentences AS o ON o.sentence_id = p.old_id
    JOIN _sentences AS n ON n.sentence_id = p.sentence_id
),
listed_sides AS (SELECT unnest([old_id, sentence_id]) AS sentence_id FROM sized WHERE are_lists),
their_hashes AS (FROM _listed_hashes('listed_sides')),
packed AS (FROM sized WHERE NOT are_lists AND NOT has_grown),
both_sides AS (SELECT unnest([old_id, sentence_id]) AS sentence_id FROM packed),
their_properties AS MATERIALIZED (
    SELECT sentence_id, kind, _comparable(c) AS pattern, token_start, token_end
    FROM _candidates_of('both_sides') AS c
    WHERE _weight(kind) > 0
)
SELECT constraint_set
FROM sized
JOIN their_hashes AS n USING (sentence_id)
ANTI JOIN their_hashes AS o ON o.sentence_id = old_id AND o.analysis_hash = n.analysis_hash
WHERE are_lists
UNION
SELECT constraint_set FROM sized WHERE has_grown AND NOT are_lists
UNION
SELECT constraint_set
FROM packed
JOIN their_properties AS n USING (sentence_id)
ANTI JOIN their_properties AS o
    ON o.sentence_id = old_id AND o.kind = n.kind AND o.pattern = n.pattern
    AND o.token_start = n.token_start AND o.token_end = n.token_end;
