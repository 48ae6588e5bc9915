-- Put the minimal sets of decisions in `clashes` into the explanations of planned_replay.
UPDATE planned_replay AS p
SET explanation = x.explanation
FROM (
    SELECT
        job,
        'these exclude each other: ' || string_agg(
            _decision_text(c.value, c.kind, c.pattern, _words(s.words, c.token_start, c.token_end)), '; '
            ORDER BY c.token_start, c.token_end, c.pattern
        ) AS explanation
    FROM clashes AS c
    JOIN planned_replay USING (job)
    JOIN _sentences AS s ON s.sentence_id = new_id
    GROUP BY job
) AS x
WHERE x.job = p.job;
