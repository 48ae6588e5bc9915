-- One row for each sentence of version `old` and each annotator who has work on it, with its counterpart in `new`.
-- Work that still awaits review after an earlier replay is judged by the last verdict given, on sentence `judged_in`.
-- It `is_edited` if the words have changed since then, or since the old version.
CREATE MACRO _replay_work(old, new, match := 'text') AS TABLE
WITH the_versions AS (SELECT _known_version(old) AS old_version, _known_version(new) AS new_version),
old_states AS MATERIALIZED (
    SELECT w.*
    FROM the_versions AS v
    JOIN _sentences AS s ON s.version = v.old_version
    JOIN _states AS w USING (sentence_id)
),
edited_earlier AS (
    SELECT w.entry_id
    FROM old_states AS w
    JOIN _sentences AS judged ON judged.sentence_id = w.judged_in
    JOIN _sentences AS waiting ON waiting.sentence_id = w.sentence_id
    WHERE w.verdict IS NULL AND _place_unit(judged.text, waiting.text) = 'tokens'
)
SELECT
    w.entry_id AS constraint_set, w.sentence_id AS old_id, m.new_id AS sentence_id, m.is_first,
    coalesce(m.is_edited, false) OR e.entry_id IS NOT NULL AS is_edited, w.annotator, w.is_ruling,
    coalesce(j.sentence_id, w.sentence_id) AS judged_in,
    coalesce(w.verdict, j.verdict) AS verdict,
    if(w.verdict IS NULL, j.analyses, w.analyses) AS analyses,
    if(w.verdict IS NULL, j.origin, w.origin) AS origin
FROM old_states AS w
LEFT JOIN _states AS j ON j.sentence_id = w.judged_in AND j.annotator = w.annotator AND j.verdict IS NOT NULL
LEFT JOIN edited_earlier AS e ON e.entry_id = w.entry_id
LEFT JOIN _matches('the_versions', match) AS m ON m.old_id = w.sentence_id;
