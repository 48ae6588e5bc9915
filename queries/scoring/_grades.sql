-- One row for each sentence that has a grade, from `scored`: rows of evaluate_sentences with the pivot as the gold.
CREATE MACRO _grades(scored) AS TABLE
WITH means AS (
    -- Rounding keeps the order of summing from deciding on which side of a threshold a grade falls.
    SELECT gold_sentence_id AS sentence_id, round(avg(f), 9) AS grade
    FROM query_table(scored)
    WHERE f IS NOT NULL
    GROUP BY ALL
)
SELECT
    s.corpus, s.key, m.grade, s.n_tokens, s.text,
    concat(s.version, ':', s.corpus, '/', s.key) AS sentence,
    sentence_id IN (SELECT w.sentence_id FROM _states AS w WHERE w.verdict IS NOT NULL) AS is_judged,
    sentence_id
FROM means AS m
JOIN _sentences AS s USING (sentence_id);
