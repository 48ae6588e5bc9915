-- One row for each pair made of sentences that are still single: the first old with the first new, and so on,
-- among those with the same text and the same `tie` ('corpus', 'key', 'both' or 'none').
-- `sides` has (old_version, new_version, is_old, sentence_id, squeezed, corpus, key); `taken` holds earlier pairs.
CREATE MACRO _pair_off(sides, taken, tie) AS TABLE
WITH spoken_for AS (
    SELECT old_version, new_version, unnest([true, false]) AS is_old, unnest([old_id, new_id]) AS sentence_id
    FROM query_table(taken)
),
single AS (
    SELECT
        s.*,
        CASE WHEN tie IN ('corpus', 'both') THEN s.corpus ELSE '' END AS tie_corpus,
        CASE WHEN tie IN ('key', 'both') THEN s.key ELSE '' END AS tie_key
    FROM query_table(sides) AS s
    ANTI JOIN spoken_for USING (old_version, new_version, is_old, sentence_id)
),
queues AS (
    SELECT
        old_version,
        new_version,
        list_sort(list(sentence_id) FILTER (is_old)) AS olds,
        list_sort(list(sentence_id) FILTER (NOT is_old)) AS news
    FROM single
    GROUP BY old_version, new_version, squeezed, tie_corpus, tie_key
)
FROM query_table(taken)
UNION ALL
SELECT old_version, new_version, unnest(olds[:len(news)]), unnest(news[:len(olds)])
FROM queues
WHERE olds IS NOT NULL AND news IS NOT NULL;
