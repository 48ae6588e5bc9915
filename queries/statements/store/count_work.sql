-- The number of decisions and verdicts in $version, wherever they came from. Their files may be long gone.
-- Comments, returned verdicts and blazes lifted by hand are someone's work too.
SELECT count(*)
FROM _log
JOIN _sentences USING (sentence_id)
WHERE version = $version AND (
    action IN ('decide', 'accept', 'reject')
    OR action IN ('note', 'return') AND _log.comment <> ''
    OR action IN ('note', 'return', 'lift') AND origin IN ('manual', 'adjudicated')
);
