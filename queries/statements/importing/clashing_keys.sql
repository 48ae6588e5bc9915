-- The first key that two sentences of one corpus share, with the paths that they came from.
SELECT s.corpus, s.key, arg_min(f.path, s.sentence_id), arg_max(f.path, s.sentence_id)
FROM _sentences AS s
JOIN _sources AS f USING (source_id)
WHERE s.version = $version
GROUP BY ALL
HAVING count(*) > 1
ORDER BY min(s.sentence_id)
LIMIT 1;
