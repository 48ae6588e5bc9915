-- The number of decisions and verdicts in $version, wherever they came from. Their files may be long gone.
SELECT count(*)
FROM _log
JOIN _sentences USING (sentence_id)
WHERE version = $version AND action IN ('decide', 'accept', 'reject');
