-- The sentences with the most analyses, apart from items that the test suite says to ignore.
--
-- $version = NULL: Only this version.
-- $limit = 20: The most rows to give.
SELECT s.version, s.corpus, s.key, s.n_analyses, s.n_tokens, s.text
FROM sentences AS s
WHERE s.version = coalesce($version, s.version) AND s.n_analyses > 1 AND s.is_ignored IS NOT TRUE
ORDER BY s.n_analyses DESC, s.sentence_id
LIMIT $limit;
