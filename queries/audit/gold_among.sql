-- The rows of `gold` for `versions` (a name or a list of names), taking them to be copies of each other. Gold files
-- and thinned profiles do not show that by themselves.
CREATE MACRO gold_among(versions) AS TABLE
WITH their_twins AS MATERIALIZED (FROM _twins_among(versions)),
their_parties AS MATERIALIZED (FROM _parties('their_twins'))
SELECT sentence_id, s.version, s.corpus, s.key, g.* EXCLUDE (sentence_id)
FROM _gold('their_parties') AS g
JOIN _sentences AS s USING (sentence_id)
SEMI JOIN _named_versions(versions) USING (version);
