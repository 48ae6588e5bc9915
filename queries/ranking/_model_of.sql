-- One row for each version and formalism that a model serves: the version's own, or else that of the nearest version
-- that was imported before it. A model is named after its version.
CREATE VIEW _model_of AS
WITH ages AS (SELECT version, min(source_id) AS age FROM _sources GROUP BY version)
SELECT served.version, m.formalism, arg_max(m.model, trained.age) AS model
FROM _models AS m
JOIN ages AS trained ON trained.version = m.model
JOIN ages AS served ON served.age >= trained.age
GROUP BY ALL;
