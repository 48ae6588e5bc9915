-- One row for each of `items`, which are properties of old sentences, restated for the new ones, with the `ids` and
-- `context` of the `known` candidates that they name there. `items` has (item, old_id, sentence_id, kind, pattern,
-- token_start, token_end, target, value). An item that cannot be checked has null `ids`.
--
-- Where the tokens differ, and unless `strict`, a span is found again by its characters. If nothing has the property
-- there, the span may gain or lose punctuation at its ends, and `has_moved`. One that cuts a token is put where no
-- candidate is. Where the text itself was edited, vertices count from its start before the edit, and from its end
-- after it.
CREATE MACRO _translate(items, known, renames, strict) AS TABLE
WITH maps AS (SELECT coalesce(renames::MAP(VARCHAR, VARCHAR), MAP {}) AS exact, _in_lower_case(renames) AS folded),
couples AS MATERIALIZED (
    SELECT
        p.old_id,
        p.sentence_id,
        o.formalism = 'derivation' AS is_folded,
        NOT strict AND o.words IS DISTINCT FROM n.words
            AND [_squeeze(word) FOR word IN o.words] IS DISTINCT FROM [_squeeze(word) FOR word IN n.words]
                AS is_retokenised,
        is_retokenised AND _place_unit(o.text, n.text) = 'tokens' AS is_edited,
        if(is_edited, _edit_between(o.words, n.words), NULL) AS edit
    FROM (SELECT DISTINCT old_id, sentence_id FROM query_table(items)) AS p
    JOIN _sentences AS o ON o.sentence_id = p.old_id
    JOIN _sentences AS n ON n.sentence_id = p.sentence_id
),
retokenised AS (SELECT unnest([old_id, sentence_id]) AS sentence_id FROM couples WHERE is_retokenised),
places AS MATERIALIZED (FROM _offsets('retokenised')),
named AS MATERIALIZED (
    SELECT
        i.item, i.old_id, i.sentence_id, i.kind,
        _renamed(i.kind, i.pattern, if(c.is_folded, m.folded, m.exact)) AS pattern,
        i.token_start, i.token_end, i.target, i.value,
        coalesce(c.is_retokenised AND i.token_end > 0, false) AS must_move, c.is_edited, c.edit
    FROM query_table(items) AS i
    JOIN couples AS c USING (old_id, sentence_id)
    CROSS JOIN maps AS m
),
in_characters AS (
    SELECT i.*, a.lo, a.core_lo, z.hi, z.core_hi, t.lo AS target_lo, t.core_lo AS target_core
    FROM named AS i
    JOIN places AS a ON a.sentence_id = i.old_id AND a.token_start = i.token_start
    JOIN places AS z ON z.sentence_id = i.old_id AND z.token_end = i.token_end
    LEFT JOIN places AS t ON t.sentence_id = i.old_id AND t.token_start = i.target
    WHERE i.must_move AND NOT i.is_edited
),
options AS MATERIALIZED (
    SELECT row_number() OVER () AS constraint_set, *
    FROM (
        SELECT item, sentence_id, kind, pattern, token_start, token_end, target, value, 0 AS distance
        FROM named
        WHERE NOT must_move
        UNION ALL
        SELECT
            i.item, i.sentence_id, i.kind, i.pattern, a.token_start, z.token_end,
            coalesce(t.token_start, if(i.target >= 0, _lost_target(), i.target)), i.value,
            abs(a.lo - i.lo) + abs(z.hi - i.hi) + coalesce(abs(t.lo - i.target_lo), 0)
        FROM in_characters AS i
        JOIN places AS a ON a.sentence_id = i.sentence_id AND a.core_lo = i.core_lo
        JOIN places AS z ON z.sentence_id = i.sentence_id AND z.core_hi = i.core_hi
        LEFT JOIN places AS t ON t.sentence_id = i.sentence_id AND t.core_lo = i.target_core
        WHERE (z.token_end > a.token_start OR i.token_start = i.token_end)
            -- Punctuation alone has no core to be found by.
            AND (i.core_hi > i.core_lo OR a.lo = i.lo AND z.hi = i.hi)
            AND a.lo IS NOT NULL AND z.hi IS NOT NULL
        UNION ALL
        SELECT
            item, sentence_id, kind, pattern, _vertex_after(edit, token_start, false) AS start,
            _vertex_after(edit, token_end, true) AS stop,
            if(target >= 0, coalesce(_vertex_after(edit, target, false), _lost_target()), target), value,
            abs(edit.shift)
        FROM named
        WHERE must_move AND is_edited AND start <= stop
        UNION ALL
        SELECT item, sentence_id, kind, pattern, _cuts_a_token(), _cuts_a_token(), target, value, NULL
        FROM named
        WHERE must_move
    )
)
SELECT
    o.item, o.sentence_id, o.kind, o.pattern, o.token_start, o.token_end, o.target, o.value, h.ids, h.context,
    o.distance IS DISTINCT FROM 0 AS has_moved
FROM options AS o
LEFT JOIN _matching_candidates('options', known) AS h USING (constraint_set)
QUALIFY 1 = row_number() OVER (
    PARTITION BY o.item
    ORDER BY coalesce(len(h.ids), 0) = 0, o.distance NULLS LAST, o.token_start, o.token_end, o.target
);
