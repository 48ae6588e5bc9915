-- The sentences whose analyses were all rejected, with who did so and why.
--
-- $version = NULL: Only this version.
-- $annotator = NULL: Only this person's verdicts.
SELECT s.version, s.corpus, s.key, v.annotator, s.n_analyses, s.text, v.comment
FROM verdicts AS v
JOIN sentences AS s USING (sentence_id)
WHERE s.version = coalesce($version, s.version) AND v.annotator = coalesce($annotator, v.annotator)
    AND v.current AND v.verdict = 'rejected'
ORDER BY s.sentence_id, v.annotator;
