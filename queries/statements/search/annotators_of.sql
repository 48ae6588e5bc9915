-- Everyone who has done work on $version.
SELECT DISTINCT annotator
FROM _work_summary
JOIN _sentences USING (sentence_id)
WHERE version = $version
ORDER BY annotator;
