-- One row for each sentence of an old version that has a counterpart in a new one, for each row
-- (old_version, new_version) of `version_pairs`. This is the one rule for matching sentences; _pair_all spells it out.
-- When a text is repeated more often in the old version, the spare copies share a counterpart and are not `is_first`.
CREATE MACRO _matches(version_pairs, match := 'text') AS TABLE
WITH sides AS MATERIALIZED (
    SELECT p.old_version, p.new_version, p.is_old, s.sentence_id, s.corpus, s.key, s.text
    FROM (
        SELECT old_version, new_version, unnest([true, false]) AS is_old, unnest([old_version, new_version]) AS version
        FROM query_table(version_pairs)
    ) AS p
    JOIN _sentences AS s USING (version)
),
paired AS MATERIALIZED (FROM _pair_all('sides', match)),
spare AS (
    FROM (SELECT old_version, new_version, sentence_id AS old_id, text FROM sides WHERE is_old)
    ANTI JOIN paired USING (old_version, new_version, old_id)
),
paired_texts AS (
    SELECT p.*, s.text FROM paired AS p JOIN _sentences AS s ON s.sentence_id = p.old_id WHERE NOT is_edited
)
SELECT *, true AS is_first FROM paired
UNION ALL
SELECT old_version, new_version, s.old_id, min(p.new_id), false, false
FROM spare AS s
JOIN paired_texts AS p USING (old_version, new_version, text)
GROUP BY old_version, new_version, s.old_id;
