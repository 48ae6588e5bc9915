-- One row for each name in the accepted trees of version `old` that `new` no longer has, if a name that `old` did not
-- have stands in most of its places. That is so in `n_replaced` of the `n_places` in sentences that still parse.
CREATE MACRO likely_renames(old, new) AS TABLE
WITH old_names AS MATERIALIZED (FROM _version_names(old)),
new_names AS MATERIALIZED (FROM _version_names(new)),
couples AS MATERIALIZED (
    SELECT DISTINCT w.judged_in AS sentence_id, unnest(w.analyses) AS analysis, w.sentence_id AS new_id
    FROM _replay_work(old, new) AS w
    JOIN _sentences AS n USING (sentence_id)
    WHERE w.verdict = 'accepted' AND n.n_analyses > 0
),
lost_names AS MATERIALIZED (FROM old_names ANTI JOIN new_names USING (name)),
old_labels AS (
    SELECT DISTINCT c.new_id, n.sentence_id, n.token_start, n.token_end, n.word IS NOT NULL AS on_word,
        unnest(['label', 'type', 'relation']) AS slot,
        unnest([if(s.formalism = 'derivation', lower(n.label), n.label), n.type, n.relation]) AS name
    FROM _nodes AS n
    JOIN couples AS c USING (sentence_id, analysis)
    JOIN _sentences AS s USING (sentence_id)
    WHERE lower(n.label) IN (SELECT lower(name) FROM lost_names)
        OR n.type IN (SELECT name FROM lost_names) OR n.relation IN (SELECT name FROM lost_names)
),
gone AS MATERIALIZED (FROM old_labels SEMI JOIN lost_names USING (name)),
affected AS MATERIALIZED (SELECT DISTINCT unnest([sentence_id, new_id]) AS sentence_id FROM gone),
affected_new AS MATERIALIZED (SELECT DISTINCT new_id AS sentence_id FROM gone),
places AS MATERIALIZED (FROM _offsets('affected')),
fresh AS (
    SELECT DISTINCT
        sentence_id, token_start, token_end,
        kind IN ('lexical-entry', 'lexical-type', 'lexical', 'tag', 'relation') AS on_word,
        CASE kind WHEN 'lexical-type' THEN 'type' WHEN 'relation' THEN 'relation' WHEN 'path' THEN 'relation'
            ELSE 'label' END
            AS slot,
        _names_in(kind, pattern)[if(kind = 'path', -1, 1)] AS name
    FROM _candidates_of('affected_new')
    WHERE kind <> 'chain'
),
placed AS MATERIALIZED (
    SELECT l.*, a.core_lo, z.core_hi
    FROM (FROM gone UNION ALL BY NAME FROM fresh ANTI JOIN old_names USING (name) WHERE name IS NOT NULL) AS l
    JOIN places AS a USING (sentence_id, token_start)
    JOIN places AS z ON z.sentence_id = l.sentence_id AND z.token_end = l.token_end
),
occurrences AS (SELECT name, count(*) AS n FROM placed GROUP BY name),
replacements AS (
    SELECT o.name AS old_name, n.name AS new_name, count(DISTINCT (o.sentence_id, o.token_start, o.token_end))
        AS n_replaced
    FROM placed AS o
    JOIN placed AS n ON n.sentence_id = o.new_id AND n.core_lo = o.core_lo AND n.core_hi = o.core_hi AND n.slot = o.slot
    WHERE n.new_id IS NULL AND (n.on_word = o.on_word OR o.slot = 'relation')
    GROUP BY ALL
)
SELECT r.old_name, r.new_name, r.n_replaced, o.n AS n_places
FROM replacements AS r
JOIN occurrences AS o ON o.name = r.old_name
JOIN occurrences AS n ON n.name = r.new_name
WHERE 2 * r.n_replaced > o.n
QUALIFY 1 = row_number() OVER (
    PARTITION BY r.old_name
    ORDER BY r.n_replaced DESC, jaro_winkler_similarity(r.old_name, r.new_name) DESC, n.n, r.new_name
)
ORDER BY r.n_replaced DESC, r.old_name;
