-- For each formalism of the model of $version, the first later version that uses it.
SELECT m.formalism, arg_min(version, s.source_id)
FROM _model_of AS m
JOIN _sources AS s USING (version)
WHERE m.model = $version AND version <> $version
GROUP BY m.formalism;
