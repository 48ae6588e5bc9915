-- The rows of `best` if each copy of a sentence stood alone. This is for comparing versions, which `best` would make
-- agree by leaving out their disputes.
CREATE VIEW _best_apart AS
WITH no_counterparts AS (SELECT 0::BIGINT AS sentence_id, 0::BIGINT AS counterpart_id LIMIT 0),
lone_gold AS (FROM _gold_given('no_counterparts'))
FROM _best('lone_gold');
