-- How many sentences of $version have been judged, are not rejected, and yet have no analysis in the view `best`.
SELECT count(DISTINCT sentence_id)
FROM gold
WHERE version = $version AND (verdict IS NULL OR analysis IS NULL AND analysis_hash IS NOT NULL);
