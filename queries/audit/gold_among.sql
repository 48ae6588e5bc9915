-- The rows of `gold` for `versions` (a name or a list of names), taking them to be copies of each other. Gold files
-- and thinned profiles do not show that by themselves.
CREATE MACRO gold_among(versions) AS TABLE
WITH their_counterparts AS MATERIALIZED (FROM _counterparts_among(versions))
FROM _gold_given('their_counterparts')
SEMI JOIN _named_versions(versions) USING (version);
