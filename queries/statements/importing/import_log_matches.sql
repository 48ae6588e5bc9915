-- One row for each of logged_sentences (number, corpus, key, text) that has a counterpart of its own in $version.
-- _matches reads _sentences, so the logged ones stand in it for this statement, as a version with no name.
WITH _sentences AS (
    SELECT sentence_id, version, corpus, key, text FROM main._sentences WHERE version = $version
    UNION ALL
    SELECT number, '', corpus, key, text FROM logged_sentences
),
the_versions AS (SELECT '' AS old_version, $version AS new_version)
SELECT m.old_id, s.sentence_id, s.corpus, s.key, s.text, s.char_starts, s.char_ends
FROM _matches('the_versions') AS m
JOIN main._sentences AS s ON s.sentence_id = m.new_id
WHERE m.is_first;
