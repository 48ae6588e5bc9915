-- One row for each sentence of an old version that has a counterpart in a new one, for each row
-- (old_version, new_version) of `version_pairs`. This is the one rule for matching sentences: the same text, with
-- ties going to the same corpus and key, then to order.
-- When a text is repeated more often in the old version, the spare copies share a counterpart and are not `is_first`.
CREATE MACRO _matches(version_pairs) AS TABLE
WITH sides AS MATERIALIZED (
    SELECT p.old_version, p.new_version, p.is_old, s.sentence_id, s.corpus, s.key, s.text
    FROM (
        SELECT old_version, new_version, unnest([true, false]) AS is_old, unnest([old_version, new_version]) AS version
        FROM query_table(version_pairs)
    ) AS p
    JOIN _sentences AS s USING (version)
),
-- Between releases, nearly all sentences keep their name and text.
unmoved AS MATERIALIZED (
    SELECT old_version, new_version, o.sentence_id AS old_id, n.sentence_id AS new_id
    FROM (FROM sides WHERE is_old) AS o
    JOIN (FROM sides WHERE NOT is_old) AS n USING (old_version, new_version, corpus, key, text)
),
moved AS MATERIALIZED (
    SELECT *, _squeeze(text) AS squeezed
    FROM sides
    ANTI JOIN (
        SELECT old_version, new_version, unnest([true, false]) AS is_old, unnest([old_id, new_id]) AS sentence_id
        FROM unmoved
    ) USING (old_version, new_version, is_old, sentence_id)
),
paired AS MATERIALIZED (FROM _pair_all('moved')),
spare AS MATERIALIZED (
    FROM (SELECT old_version, new_version, sentence_id AS old_id, squeezed FROM moved WHERE is_old)
    ANTI JOIN paired USING (old_version, new_version, old_id)
)
SELECT *, true AS is_first FROM (FROM unmoved UNION ALL FROM paired)
UNION ALL
SELECT old_version, new_version, old_id, min(sentence_id), false
FROM (SELECT *, _squeeze(text) AS squeezed FROM sides WHERE NOT is_old AND EXISTS (FROM spare))
JOIN spare USING (old_version, new_version, squeezed)
GROUP BY old_version, new_version, old_id;
