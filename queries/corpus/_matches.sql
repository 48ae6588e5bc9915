-- One row for each sentence of an old version that has a counterpart in a new one, for each row
-- (old_version, new_version) of `version_pairs`. This is the one rule for matching sentences: the same text, with
-- ties going to the same corpus and key, then to order.
-- When a text is repeated more often in the old version, the spare copies share a counterpart and are not `is_first`.
CREATE MACRO _matches(version_pairs) AS TABLE
WITH texts AS (
    SELECT sentence_id, version, corpus, key, _squeeze(text) AS squeezed
    FROM _sentences
    WHERE version IN (SELECT unnest([old_version, new_version]) FROM query_table(version_pairs))
),
sides AS MATERIALIZED (
    SELECT p.old_version, p.new_version, true AS is_old, t.*
    FROM query_table(version_pairs) AS p
    JOIN texts AS t ON t.version = p.old_version
    UNION ALL
    SELECT p.old_version, p.new_version, false, t.*
    FROM query_table(version_pairs) AS p
    JOIN texts AS t ON t.version = p.new_version
),
by_order AS (FROM _pair_all('sides')),
earliest AS (
    SELECT old_version, new_version, squeezed, min(sentence_id) AS new_id
    FROM sides
    WHERE NOT is_old
    GROUP BY ALL
)
SELECT
    s.old_version,
    s.new_version,
    s.sentence_id AS old_id,
    coalesce(p.new_id, e.new_id) AS new_id,
    p.new_id IS NOT NULL AS is_first
FROM sides AS s
JOIN earliest AS e USING (old_version, new_version, squeezed)
LEFT JOIN by_order AS p ON p.old_version = s.old_version AND p.new_version = s.new_version AND p.old_id = s.sentence_id
WHERE s.is_old;
