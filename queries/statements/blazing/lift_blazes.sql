-- Lift the blazes of the sentences $ids for everyone, at the $place in the log.
UPDATE _blazes SET lifted = $place WHERE lifted IS NULL AND sentence_id IN (SELECT unnest($ids::BIGINT[]));
