-- One row for each sentence of either version, for each row (old_version, new_version) of `version_pairs`:
-- `gold_sentence_id` from the old and `test_sentence_id` from the new, either of which may be null. No sentence is used
-- twice.
--
-- Sentences pair by their text. EVALB pairs by line instead, so two with the same key come first if they have the same
-- words in `marked` (rows of _evalb_nodes). Any others with the same key are paired last, to say why they differ.
CREATE MACRO _score_pairs(version_pairs, marked, match) AS TABLE
WITH keyed AS MATERIALIZED (
    SELECT p.old_version, p.new_version, p.is_gold, s.sentence_id, s.corpus, s.key
    FROM (
        SELECT old_version, new_version, unnest([true, false]) AS is_gold, unnest([old_version, new_version]) AS version
        FROM query_table(version_pairs)
    ) AS p
    JOIN _sentences AS s USING (version)
),
-- Corpora are named after their files. Those whose name the other version lacks go together in order.
corpus_ties AS (
    SELECT
        old_version, new_version, is_gold, corpus,
        if(is_shared, corpus, '') AS tie_name,
        if(is_shared, 0, rank() OVER (PARTITION BY old_version, new_version, is_gold, is_shared ORDER BY first)) AS tie
    FROM (
        SELECT
            old_version, new_version, is_gold, corpus, min(sentence_id) AS first,
            count(*) OVER (PARTITION BY old_version, new_version, corpus) = 2 AS is_shared
        FROM keyed
        GROUP BY old_version, new_version, is_gold, corpus
    )
),
same_line AS MATERIALIZED (
    SELECT
        old_version, new_version,
        min(sentence_id) FILTER (is_gold) AS gold_sentence_id, min(sentence_id) FILTER (NOT is_gold) AS test_sentence_id
    FROM keyed
    JOIN corpus_ties USING (old_version, new_version, is_gold, corpus)
    GROUP BY old_version, new_version, tie_name, tie, key
    HAVING count(*) = 2
),
kept_words AS MATERIALIZED (
    SELECT sentence_id, list(form ORDER BY node) AS forms
    FROM query_table(marked)
    WHERE form IS NOT NULL AND NOT is_deleted
    GROUP BY sentence_id
),
same_text AS MATERIALIZED (
    SELECT old_version, new_version, old_id AS gold_sentence_id, new_id AS test_sentence_id
    FROM _matches(version_pairs, match)
    WHERE is_first
),
-- Mostly the line and the text say the same, and there is nothing to weigh.
undisputed AS MATERIALIZED (FROM same_line INTERSECT FROM same_text),
offers AS MATERIALIZED (
    SELECT l.*, if(g.forms = t.forms, 1, 3) AS priority
    FROM same_line AS l
    ANTI JOIN undisputed USING (old_version, new_version, gold_sentence_id)
    LEFT JOIN kept_words AS g ON g.sentence_id = l.gold_sentence_id
    LEFT JOIN kept_words AS t ON t.sentence_id = l.test_sentence_id
    UNION ALL
    SELECT *, 2 FROM same_text ANTI JOIN undisputed USING (old_version, new_version, gold_sentence_id)
),
standing AS (
    FROM offers
    QUALIFY priority <> 2 OR 1 < least(
        min(priority) OVER (PARTITION BY old_version, new_version, gold_sentence_id),
        min(priority) OVER (PARTITION BY old_version, new_version, test_sentence_id)
    )
),
made AS MATERIALIZED (
    SELECT *, 2 AS priority FROM undisputed
    UNION ALL
    FROM standing
    QUALIFY priority = least(
        min(priority) OVER (PARTITION BY old_version, new_version, gold_sentence_id),
        min(priority) OVER (PARTITION BY old_version, new_version, test_sentence_id)
    )
)
SELECT old_version, new_version, gold_sentence_id, test_sentence_id, priority < 3 AS is_same_sentence
FROM made
UNION ALL
SELECT old_version, new_version, if(is_gold, sentence_id, NULL), if(is_gold, NULL, sentence_id), false
FROM keyed
ANTI JOIN (
    SELECT
        old_version, new_version,
        unnest([true, false]) AS is_gold, unnest([gold_sentence_id, test_sentence_id]) AS sentence_id
    FROM made
) USING (old_version, new_version, is_gold, sentence_id);
