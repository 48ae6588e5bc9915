-- Put the minimal sets of decisions in `clashes` into the explanations of planned_replay.
UPDATE planned_replay AS p
SET explanation = x.explanation
FROM (
    SELECT
        constraint_set,
        'these exclude each other: ' || string_agg(
            _decision_text(c.value, c.kind, c.pattern, _words(s.words, c.token_start, c.token_end)), '; '
            ORDER BY c.token_start, c.token_end, c.pattern
        ) AS explanation
    FROM clashes AS c
    JOIN planned_replay USING (constraint_set)
    JOIN _sentences AS s ON s.sentence_id = new_id
    GROUP BY constraint_set
) AS x
WHERE x.constraint_set = p.constraint_set;
