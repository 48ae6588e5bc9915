-- The analyses from which $annotator might start to correct $sentence, the best first: the one that they accept, their
-- correction in the version that was replayed, and replay's suggestion. With $anyone, others' work will do too.
WITH own_work AS (FROM _states WHERE sentence_id = $sentence AND (annotator = $annotator OR $anyone))
SELECT sentence_id, analysis
FROM (
    SELECT sentence_id, analyses[1] AS analysis, annotator, 1 AS rank FROM own_work WHERE verdict = 'accepted'
    UNION ALL
    SELECT a.sentence_id, a.analysis, annotator, 2
    FROM own_work AS w
    JOIN accepted AS a USING (annotator)
    WHERE a.sentence_id = w.judged_in AND a.edited
    UNION ALL
    SELECT sentence_id, suggestion, annotator, 3 FROM own_work WHERE review IS NOT NULL
)
WHERE analysis IS NOT NULL
ORDER BY annotator <> $annotator, rank, annotator;
