-- The spans where a decision on a lexical type may have outlived its entry: the type is unknown, and the accepted trees
-- of wanted_work (sentence_id, annotator) have an entry that the verdict before did not, here or in an older version.
-- The sentences run from $first to $last.
WITH judged AS MATERIALIZED (
    SELECT sentence_id, annotator, entry_id, analyses
    FROM _states
    SEMI JOIN wanted_work USING (sentence_id, annotator)
    WHERE verdict = 'accepted'
),
before AS MATERIALIZED (
    SELECT j.sentence_id AS id, coalesce(old.sentence_id, e.sentence_id) AS sentence_id,
        coalesce(old.analyses, e.analyses) AS analyses
    FROM judged AS j
    JOIN _log AS e
        ON e.sentence_id = j.sentence_id AND _annotator(e.author, e.is_ruling) = j.annotator AND e.entry_id < j.entry_id
    LEFT JOIN _states AS old ON old.sentence_id = e.judged_in AND old.annotator = j.annotator
    WHERE e.sentence_id BETWEEN $first AND $last AND NOT e.superseded
        AND (e.action = 'replay' OR e.action = 'accept' AND e.origin <> 'manual')
    QUALIFY e.entry_id = max(e.entry_id) OVER (PARTITION BY j.sentence_id)
),
old_entries AS (
    SELECT id AS sentence_id, label
    FROM (SELECT id, sentence_id, unnest(analyses) AS analysis FROM before)
    JOIN _nodes USING (sentence_id, analysis)
    WHERE word IS NOT NULL
)
SELECT DISTINCT sentence_id, token_start, token_end
FROM (SELECT sentence_id, unnest(analyses) AS analysis FROM judged)
JOIN _nodes USING (sentence_id, analysis)
SEMI JOIN old_entries USING (sentence_id)
ANTI JOIN old_entries AS same USING (sentence_id, label)
WHERE word IS NOT NULL AND type IS NULL;
