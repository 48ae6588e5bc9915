-- The rows of `gold` for `versions` (a name or a list of names), taking them to be copies of each other. Gold files
-- and thinned profiles do not show that by themselves.
CREATE MACRO gold_among(versions) AS TABLE
WITH their_twins AS MATERIALIZED (FROM _twins_among(versions))
FROM _gold_given('their_twins')
SEMI JOIN _named_versions(versions) USING (version);
