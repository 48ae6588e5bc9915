-- The sentences that the parser failed on and that are not marked ungrammatical, the shortest first. Items that the
-- test suite says to ignore are left out; `coverage` counts them.
--
-- $version = NULL: Only this version.
SELECT s.version, s.corpus, s.key, s.status, s.text, s.error
FROM sentences AS s
WHERE s.version = coalesce($version, s.version) AND s.status IN ('failed', 'error', 'fragment')
    AND coalesce(s.grammatical, true) AND s.is_ignored IS NOT TRUE
ORDER BY s.version, length(s.text), s.sentence_id;
