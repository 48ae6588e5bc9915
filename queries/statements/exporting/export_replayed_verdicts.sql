-- For each of wanted_verdicts (id, sentence_id, annotator, copy), the verdict that stood on that sentence when the
-- entry `copy` was replayed from it. The sentences run from $first to $last.
SELECT w.id, v.sentence_id, v.entry_id, v.made_at, v.confidence, v.comment
FROM wanted_verdicts AS w
JOIN _log AS v
    ON v.sentence_id = w.sentence_id AND _annotator(v.author, v.is_ruling) = w.annotator AND v.entry_id < w.copy
ANTI JOIN _undone AS u ON u.sentence_id = v.sentence_id AND u.entry_id = v.entry_id AND u.undone_by < w.copy
WHERE v.sentence_id BETWEEN $first AND $last AND v.action IN ('accept', 'reject') AND NOT v.superseded
QUALIFY v.entry_id = max(v.entry_id) OVER (PARTITION BY w.id);
