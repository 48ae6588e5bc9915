-- One row for each of `people` (sentence_id, annotator) and each blaze that holds for them.
CREATE MACRO _blazes_for(people) AS TABLE
SELECT p.*, b.* EXCLUDE (sentence_id)
FROM query_table(people) AS p
JOIN _blazes AS b USING (sentence_id)
ANTI JOIN _blazes_set_aside AS a ON a.entry_id = b.entry_id AND a.annotator = p.annotator
WHERE b.lifted IS NULL;
