-- The sentences of $old, how many of them have no partner in $new, and how many of those the key would pair.
WITH the_versions AS (SELECT $old::VARCHAR AS old_version, $new::VARCHAR AS new_version)
SELECT count(*), count(*) FILTER (is_edited IS NOT false), count(*) FILTER (is_edited)
FROM _sentences
LEFT JOIN _matches('the_versions', 'key') ON old_id = sentence_id
WHERE version = $old;
