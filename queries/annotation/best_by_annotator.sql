-- One row for each annotator and each analysis that would be in `best` if only their verdicts counted.
CREATE VIEW best_by_annotator AS
WITH firsts AS (SELECT sentence_id, min(analysis) AS analysis FROM _analyses WHERE NOT edited GROUP BY sentence_id)
SELECT sentence_id, annotator, unnest(analyses) AS analysis FROM _states WHERE verdict = 'accepted'
UNION ALL
SELECT f.sentence_id, p.annotator, coalesce(r.analysis, f.analysis)
FROM firsts AS f
LEFT JOIN _ranked AS r ON r.sentence_id = f.sentence_id
CROSS JOIN (SELECT DISTINCT annotator FROM _work_summary) AS p
ANTI JOIN (FROM _states WHERE verdict = 'rejected' OR verdict = 'accepted' AND len(analyses) > 0) AS j
    ON j.sentence_id = f.sentence_id AND j.annotator = p.annotator;
