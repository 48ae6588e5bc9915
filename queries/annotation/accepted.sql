-- One row for each analysis that an annotator now accepts.
CREATE VIEW accepted AS
SELECT sentence_id, annotator, analysis_hash, analysis, origin, edited
FROM (SELECT sentence_id, annotator, origin, unnest(analyses) AS analysis FROM _states WHERE verdict = 'accepted')
JOIN _analyses USING (sentence_id, analysis);
