-- The rows of `work`, from _replay_work, that accept one tree, where the new sentence has that tree and no other.
CREATE MACRO _same_lone_trees(work) AS TABLE
SELECT w.*, o.analysis_hash
FROM query_table(work) AS w
JOIN _analyses AS o ON o.sentence_id = w.judged_in AND o.analysis = w.analyses[1]
SEMI JOIN _analyses AS n ON n.sentence_id = w.sentence_id AND n.analysis = 1 AND n.analysis_hash = o.analysis_hash
SEMI JOIN _sentences AS s ON s.sentence_id = w.sentence_id AND _is_lone(s)
WHERE w.verdict = 'accepted' AND len(w.analyses) = 1;
