-- One row for each sentence and each annotator with a verdict on it or, failing that, on one of its `counterparts`. The
-- verdict is `held_by` that sentence. A ruling that awaits review after a replay is here too, with a null verdict.
-- `states` are the rows of _states that count.
CREATE MACRO _parties(counterparts, states := '_states') AS TABLE
WITH last_words AS MATERIALIZED (
    SELECT
        w.sentence_id AS held_by, annotator, w.entry_id, w.verdict,
        if(w.verdict = 'accepted', w.analyses, []) AS analyses,
        w.origin, w.comment, w.is_ruling OR w.origin = 'adjudicated' AS is_ruling,
        r.reviewer, r.comment AS objection
    FROM query_table(states) AS w
    LEFT JOIN _returns AS r USING (sentence_id, annotator)
    WHERE w.verdict IS NOT NULL OR w.is_ruling
)
SELECT held_by AS sentence_id, * FROM last_words
UNION ALL
SELECT t.sentence_id, w.*
FROM query_table(counterparts) AS t
JOIN last_words AS w ON w.held_by = t.counterpart_id
ANTI JOIN last_words AS own ON own.held_by = t.sentence_id AND own.annotator = w.annotator
QUALIFY row_number() OVER (PARTITION BY t.sentence_id, w.annotator ORDER BY w.entry_id DESC) = 1;
