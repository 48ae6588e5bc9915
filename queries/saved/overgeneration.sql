-- The sentences that are marked ungrammatical, and were parsed all the same.
--
-- $version = NULL: Only this version.
SELECT s.version, s.corpus, s.key, s.n_analyses, s.text, s.comment
FROM sentences AS s
WHERE s.version = coalesce($version, s.version) AND s.status = 'parsed' AND NOT s.grammatical
ORDER BY s.sentence_id;
