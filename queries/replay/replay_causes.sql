-- One row for each `cause` of trouble in the rows of `replay` and each name that is `blamed`, the commonest first, with
-- the first three of its sentences as `examples`.
CREATE MACRO replay_causes(old, new, strict := false, manual_only := false, renames := NULL, match := 'text') AS TABLE
WITH troubled_sentences AS (
    SELECT DISTINCT cause, blamed, sentence_id, corpus || '/' || key AS name
    FROM replay(old, new, strict := strict, manual_only := manual_only, renames := renames, match := match)
    WHERE cause IS NOT NULL
)
SELECT cause, blamed, count(*) AS n_sentences, array_to_string(min_by(name, sentence_id, 3), ' ') AS examples
FROM troubled_sentences
GROUP BY cause, blamed
ORDER BY n_sentences DESC, min(sentence_id), cause, blamed;
