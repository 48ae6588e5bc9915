-- One row for each discriminant that holds in some of a comparison's `trees` (comparison, tree, sentence_id, analysis)
-- but not in all. `holders` lists the `tree`s that have it. They may be of different copies, so places go by
-- characters.
CREATE MACRO _separating(trees) AS TABLE
WITH rival_trees AS MATERIALIZED (SELECT DISTINCT sentence_id, analysis::INTEGER AS analysis FROM query_table(trees)),
rival_properties AS (
    FROM _tree_properties('rival_trees')
    UNION ALL BY NAME
    SELECT
        sentence_id, t.analysis AS holder, kind, pattern, token_start, token_end, target, on_word, c.words AS bracketing
    FROM _candidates AS c
    JOIN rival_trees AS t USING (sentence_id)
    JOIN _sentences AS s USING (sentence_id)
    WHERE kind <> 'choice'
        AND CASE
            WHEN s.packing = 'choices' AND t.analysis <= s.n_analyses THEN get_bit(c.context, t.analysis - 1) = 1
        END
),
rival_places AS MATERIALIZED (FROM _offsets('rival_trees')),
place_units AS (
    SELECT comparison, _place_unit(min(_squeeze(text)), max(_squeeze(text))) AS place_unit
    FROM query_table(trees)
    JOIN _sentences USING (sentence_id)
    GROUP BY comparison
),
placed AS (
    SELECT
        t.comparison, t.tree, p.kind, p.pattern, _comparable(p) AS compared,
        _place(place_unit, a.lo, a.core_lo, a.token_start) AS lo,
        _place(place_unit, z.hi, z.core_hi, z.token_end) AS hi,
        _place(place_unit, h.lo, h.core_lo, h.token_start) AS target_lo,
        coalesce(s.char_starts[p.token_start + 1] + 1, 1) AS anchor,
        coalesce(p.bracketing, _words(s.words, p.token_start, p.token_end)) AS words,
        p.kind = 'chain' OR p.kind = 'morphological' AND s.formalism <> 'lfg' AS is_minor
    FROM rival_properties AS p
    JOIN query_table(trees) AS t ON t.sentence_id = p.sentence_id AND t.analysis = p.holder
    JOIN place_units USING (comparison)
    JOIN _sentences AS s ON s.sentence_id = p.sentence_id
    LEFT JOIN rival_places AS a ON a.sentence_id = p.sentence_id AND a.token_start = p.token_start
    LEFT JOIN rival_places AS z ON z.sentence_id = p.sentence_id AND z.token_end = p.token_end
    LEFT JOIN rival_places AS h ON h.sentence_id = p.sentence_id AND h.token_start = p.target
    -- A copy that was imported without its grammar has no types to differ in.
    QUALIFY p.kind <> 'lexical-type' OR NOT bool_or(p.pattern = '?')
        OVER (PARTITION BY t.comparison, p.kind, _place(place_unit, a.lo, a.core_lo, a.token_start))
),
sizes AS (SELECT comparison, count(DISTINCT tree) AS n FROM query_table(trees) GROUP BY comparison),
stepped AS (
    -- When a phrase moves, the paths of all its parts change with it. Their last steps do not.
    SELECT *, if(kind = 'path', regexp_replace(pattern, '^[^=]*:', ''), compared) AS last_step
    FROM placed
    JOIN sizes USING (comparison)
    QUALIFY count(DISTINCT tree) OVER (PARTITION BY comparison, kind, last_step, lo, hi, target_lo) < n
),
telling AS (
    SELECT
        comparison, kind, min(pattern) AS pattern, lo, hi, target_lo, arg_min(anchor, tree) AS anchor,
        arg_min(words, tree) AS words, bool_or(is_minor) AS is_minor, list_sort(list(DISTINCT tree)) AS holders
    FROM stepped
    GROUP BY comparison, kind, compared, lo, hi, target_lo
)
SELECT * EXCLUDE (is_minor)
FROM telling
-- These are left out where others tell the same trees apart.
QUALIFY (NOT is_minor OR bool_and(is_minor) OVER (PARTITION BY comparison, holders))
    AND NOT (kind = 'head' AND bool_or(kind = 'relation') OVER (PARTITION BY comparison, holders, lo, target_lo));
