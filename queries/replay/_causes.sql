-- One row for each of `outcomes` that needs a person: its `cause`, the name that is most likely to blame, an
-- `explanation` and the `difference` between the old tree and the suggestion. The arguments are steps of
-- _replay_suggested.
--
-- A decision that no analysis meets is a minimal clash by itself. Where there is none such, the decisions exclude
-- each other; finding the smallest set of those takes repeated counting, which the library does.
CREATE MACRO _causes(outcomes, decisions, known, differences, old_version_names, new_version_names) AS TABLE
WITH troubled AS MATERIALIZED (FROM query_table(outcomes) WHERE outcome IN ('changed', 'ambiguous', 'conflict')),
names_before AS NOT MATERIALIZED (FROM query_table(old_version_names)),
names_after AS NOT MATERIALIZED (FROM query_table(new_version_names)),
conflicts AS MATERIALIZED (
    SELECT d.*, _words(o.words, d.old_start, d.old_end) AS words, d.first_origin = 'inferred' AS is_inferred
    FROM query_table(decisions) AS d
    SEMI JOIN (FROM troubled WHERE outcome = 'conflict') USING (constraint_set)
    JOIN _sentences AS o ON o.sentence_id = d.old_id
    WHERE d.ids IS NOT NULL
),
vanished AS (
    SELECT item, min(name) AS name
    FROM (SELECT item, unnest(_names_in(kind, pattern)) AS name FROM conflicts WHERE value AND ids = [])
    JOIN names_before AS o USING (name)
    ANTI JOIN names_after USING (name)
    -- Without its grammar, nothing is known of the new version's types.
    WHERE NOT o.is_type OR (SELECT bool_or(is_type) FROM names_after)
    GROUP BY item
),
spans AS (
    SELECT DISTINCT sentence_id, token_start, token_end FROM query_table(known) SEMI JOIN conflicts USING (sentence_id)
),
universal AS (
    SELECT sentence_id, list(c.id) AS ids
    FROM query_table(known) AS c
    SEMI JOIN conflicts USING (sentence_id)
    JOIN _sentences AS s USING (sentence_id)
    WHERE c.n_analyses = s.n_analyses
    GROUP BY ALL
),
unmet AS (
    SELECT
        d.constraint_set,
        v.name,
        CASE
            WHEN v.name IS NOT NULL THEN 'name_gone'
            WHEN d.value AND d.token_start IS NOT NULL AND s.sentence_id IS NULL THEN 'no_constituent'
            ELSE if(d.value, 'not_offered', 'unavoidable')
        END AS cause,
        _names_in(d.kind, d.pattern)[1] AS own_name,
        _decision_text(d.value, d.kind, d.pattern, d.words) || ': ' || CASE cause
            WHEN 'name_gone' THEN v.name || ' is gone'
            WHEN 'no_constituent' THEN 'these words are no constituent'
            WHEN 'not_offered' THEN 'no analysis has it'
            ELSE 'every analysis has it'
        END AS explanation
    FROM conflicts AS d
    LEFT JOIN vanished AS v USING (item)
    LEFT JOIN spans AS s USING (sentence_id, token_start, token_end)
    LEFT JOIN universal AS u USING (sentence_id)
    WHERE if(d.value, d.ids = [], list_has_any(u.ids, d.ids))
    QUALIFY row_number() OVER (PARTITION BY d.constraint_set ORDER BY v.name IS NULL, d.is_inferred, d.item) = 1
),
suspects AS (
    SELECT
        d.constraint_set, d.name, d.place,
        CASE
            WHEN d.lost AND n.name IS NULL THEN 'name_gone'
            WHEN NOT d.lost AND o.name IS NULL THEN 'name_new'
            ELSE 'tree_changed'
        END AS cause
    FROM (
        SELECT constraint_set, lost, place, unnest(_names_in(kind, pattern)) AS name FROM query_table(differences)
    ) AS d
    LEFT JOIN names_after AS n USING (name)
    LEFT JOIN names_before AS o USING (name)
    QUALIFY row_number() OVER (
        PARTITION BY d.constraint_set ORDER BY cause = 'tree_changed', NOT d.lost, d.place, d.name
    ) = 1
),
described AS (
    SELECT
        constraint_set,
        string_agg(
            if(lost, '- ', '+ ') || pattern || ' on ' || _quoted(words), chr(10)
            ORDER BY place, words, NOT lost, pattern
        ) AS difference
    FROM query_table(differences)
    GROUP BY constraint_set
)
SELECT
    t.constraint_set,
    CASE
        WHEN t.is_edited THEN 'text_edited'
        WHEN t.outcome = 'conflict' THEN coalesce(u.cause, 'exclusive')
        WHEN t.is_old_tree THEN 'new_rivals'
        ELSE s.cause
    END AS cause,
    coalesce(u.name, if(s.cause <> 'tree_changed', s.name, NULL), u.own_name, s.name) AS blamed,
    CASE WHEN t.outcome = 'conflict' THEN coalesce(u.explanation, 'the decisions exclude each other') END
        AS explanation,
    d.difference,
    c.names_changed
FROM troubled AS t
LEFT JOIN unmet AS u USING (constraint_set)
LEFT JOIN suspects AS s USING (constraint_set)
LEFT JOIN described AS d USING (constraint_set)
LEFT JOIN _names_changed(differences) AS c USING (constraint_set);
