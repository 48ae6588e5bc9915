-- The rows of `best` if each copy of a sentence stood alone. This is for comparing versions, which `best` would make
-- agree by leaving out their disputes.
CREATE VIEW _best_apart AS
WITH no_twins AS (SELECT 0::BIGINT AS sentence_id, 0::BIGINT AS twin_id LIMIT 0),
lone_parties AS MATERIALIZED (FROM _parties('no_twins')),
lone_gold AS (FROM _gold('lone_parties'))
FROM _best('lone_gold');
