-- One row for each sentence of version `old` and each annotator who has work on it, with its counterpart in `new`.
-- Work that still awaits review after an earlier replay is judged by the last verdict given, on sentence `judged_in`.
CREATE MACRO _replay_work(old, new, match := 'text') AS TABLE
WITH the_versions AS (SELECT _known_version(old) AS old_version, _known_version(new) AS new_version),
old_states AS (
    SELECT w.*
    FROM the_versions AS v
    JOIN _sentences AS s ON s.version = v.old_version
    JOIN _states AS w USING (sentence_id)
)
SELECT
    w.entry_id AS constraint_set, w.sentence_id AS old_id, m.new_id AS sentence_id, m.is_first,
    coalesce(m.is_edited, false) AS is_edited, w.annotator, w.is_ruling,
    coalesce(j.sentence_id, w.sentence_id) AS judged_in,
    coalesce(w.verdict, j.verdict) AS verdict,
    if(w.verdict IS NULL, j.analyses, w.analyses) AS analyses,
    if(w.verdict IS NULL, j.origin, w.origin) AS origin
FROM old_states AS w
LEFT JOIN _states AS j ON j.sentence_id = w.judged_in AND j.annotator = w.annotator AND j.verdict IS NOT NULL
LEFT JOIN _matches('the_versions', match) AS m ON m.old_id = w.sentence_id;
