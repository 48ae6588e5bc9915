-- A row if any blaze stands in $version, or on its $sentence if that is not null.
SELECT true
FROM _blazes
SEMI JOIN (FROM _sentences WHERE version = $version) USING (sentence_id)
WHERE lifted IS NULL AND ($sentence IS NULL OR sentence_id = $sentence)
LIMIT 1;
