-- One row for each sentence whose rows of `gold` do not simply repeat one person's verdict: it has `counterparts`,
-- several verdicts, a ruling or a return, or several of its analyses are accepted. In a large treebank these are few.
CREATE MACRO _contested(counterparts) AS TABLE
SELECT sentence_id FROM query_table(counterparts)
UNION
SELECT sentence_id FROM _log WHERE action = 'return'
UNION
SELECT sentence_id
FROM _states
WHERE verdict IS NOT NULL OR is_ruling
GROUP BY sentence_id
HAVING count(*) > 1
    OR bool_or(is_ruling OR origin = 'adjudicated' OR verdict = 'accepted' AND coalesce(len(analyses) > 1, true));
