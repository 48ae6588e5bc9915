-- One row for each of $corpora that $version already has: the fingerprints of the sentences in it.
SELECT s.corpus, list(s.fingerprint)
FROM _sentences AS s
JOIN _sources AS f USING (source_id)
WHERE s.version = $version AND s.corpus IN $corpora::VARCHAR[] AND f.annotator IS NOT DISTINCT FROM $annotator
GROUP BY ALL;
