-- One row for each pair that the matching rule makes of `sides`, which has (old_version, new_version, is_old,
-- sentence_id, corpus, key, text). A pair `is_edited` if only its key holds it together.
--
-- The closest come first, and no sentence is used twice. Each round pairs those that are still single and are alike in
-- its way: the first old one with the first new one, and so on.
CREATE MACRO _pair_all(sides, match := 'text') AS TABLE
WITH RECURSIVE ways (round, same, in_corpus, with_key, must_be_alone) AS (
    VALUES
        -- The same text. Ties go to the same corpus and key, and then to the order.
        (1, 'text', true, true, false), (2, 'text', true, false, false),
        (3, 'text', false, true, false), (4, 'text', false, false, false),
        -- The same but for white space, case and normal form.
        (5, 'squeezed', true, true, false), (6, 'squeezed', true, false, false),
        (7, 'squeezed', false, true, false), (8, 'squeezed', false, false, false),
        -- The same but for punctuation too, if the key is the same or there is only one such partner.
        (9, 'bare', true, true, false), (10, 'bare', false, true, false),
        (11, 'bare', true, false, true), (12, 'bare', false, false, true),
        -- The name alone, on request.
        (13, 'place', false, true, false)
),
-- Nearly all sentences keep their name and text, and the first round would pair them more slowly.
unmoved AS MATERIALIZED (
    SELECT old_version, new_version, o.sentence_id AS old_id, n.sentence_id AS new_id
    FROM (FROM query_table(sides) WHERE is_old) AS o
    JOIN (FROM query_table(sides) WHERE NOT is_old) AS n USING (old_version, new_version, corpus, key, text)
),
spelt AS MATERIALIZED (
    SELECT *, _squeeze_quickly(text) AS squeezed, _bare_text(squeezed) AS bare
    FROM query_table(sides)
    ANTI JOIN (
        SELECT old_version, new_version, unnest([true, false]) AS is_old, unnest([old_id, new_id]) AS sentence_id
        FROM unmoved
    ) USING (old_version, new_version, is_old, sentence_id)
),
-- Corpora are named after their files, so the name of a version's only corpus says nothing.
with_one_corpus AS (SELECT version FROM _sources GROUP BY version HAVING min(corpus) = max(corpus)),
rounds AS (
    SELECT
        old_version, new_version, is_old, sentence_id, corpus, key,
        {
            text: text, squeezed: squeezed, bare: bare,
            place: CASE
                WHEN NOT _by_key(match) THEN NULL
                -- _counterparts names a copy VERSION:OWNER.
                WHEN split_part(old_version, ':', 1) IN (FROM with_one_corpus)
                    AND split_part(new_version, ':', 1) IN (FROM with_one_corpus) THEN ''
                ELSE corpus
            END
        } AS forms,
        0 AS round, NULL::BIGINT AS partner
    FROM spelt
    WINDOW loosely AS (PARTITION BY old_version, new_version, coalesce(bare, squeezed))
    QUALIFY _by_key(match) OR min(is_old) OVER loosely <> max(is_old) OVER loosely
    UNION ALL
    SELECT
        old_version, new_version, is_old, sentence_id, corpus, key, forms, round,
        CASE
            WHEN form IS NOT NULL AND count(*) OVER couple = 2 AND NOT (must_be_alone AND n_alike > 2)
            THEN (sum(sentence_id) OVER couple - sentence_id)::BIGINT
        END
    FROM (
        SELECT
            s.* EXCLUDE (round), w.round, w.must_be_alone,
            CASE w.same
                WHEN 'text' THEN forms.text WHEN 'squeezed' THEN forms.squeezed WHEN 'bare' THEN forms.bare
                ELSE forms.place
            END AS form,
            hash(old_version, new_version, form, if(w.in_corpus, corpus, ''), if(w.with_key, key, '')) AS likeness,
            row_number() OVER (PARTITION BY likeness, is_old ORDER BY sentence_id) AS turn,
            count(*) OVER (PARTITION BY likeness) AS n_alike
        FROM rounds AS s
        JOIN ways AS w ON w.round = s.round + 1
        WHERE s.partner IS NULL
    )
    WINDOW couple AS (PARTITION BY likeness, turn)
)
SELECT old_version, new_version, sentence_id AS old_id, partner AS new_id, same = 'place' AS is_edited
FROM rounds
JOIN ways USING (round)
WHERE is_old AND partner IS NOT NULL
UNION ALL
SELECT *, false FROM unmoved;
