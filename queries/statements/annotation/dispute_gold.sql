-- The rows of gold for $sentence, whose counterparts are in dispute_counterparts.
WITH own_parties AS MATERIALIZED (FROM _parties('dispute_counterparts') WHERE sentence_id = $sentence)
SELECT * EXCLUDE (sentence_id) FROM _gold('own_parties') ORDER BY analysis;
