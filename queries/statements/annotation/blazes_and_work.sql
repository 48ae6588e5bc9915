-- For each person with decisions but no accepted tree in $version (or on its $sentence): those decisions, then what may
-- give way to them, the strongest first. That is their blazes, and with $copies those that a verdict once relied on.
WITH people AS MATERIALIZED (
    SELECT sentence_id, annotator
    FROM _states
    SEMI JOIN (FROM _sentences WHERE version = $version) USING (sentence_id)
    WHERE verdict IS DISTINCT FROM 'accepted' AND ($sentence IS NULL OR sentence_id = $sentence)
),
own AS MATERIALIZED (
    SELECT
        d.*, l.is_ruling, $copies AND d.first_origin = 'blazed' AS is_soft,
        if(is_soft, entry_id, l.step) AS step, 0 AS score
    FROM _active_decisions AS d
    SEMI JOIN people USING (sentence_id, annotator)
    JOIN _log AS l USING (sentence_id, entry_id)
),
deciders AS (SELECT DISTINCT sentence_id, annotator FROM own)
SELECT sentence_id, annotator, is_ruling, is_soft, step, kind, pattern, token_start, token_end, target, value
FROM (FROM own UNION ALL BY NAME SELECT *, true AS is_soft FROM _blazes_for('deciders'))
ORDER BY sentence_id, annotator, is_soft, abs(score) DESC, entry_id;
