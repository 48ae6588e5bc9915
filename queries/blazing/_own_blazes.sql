-- One row for each blaze that holds for one person on one sentence.
CREATE MACRO _own_blazes(sentence, person) AS TABLE
FROM _blazes AS b
ANTI JOIN (FROM _blazes_set_aside AS a WHERE a.sentence_id = sentence AND a.annotator = person) USING (entry_id)
WHERE b.sentence_id = sentence AND b.lifted IS NULL;
