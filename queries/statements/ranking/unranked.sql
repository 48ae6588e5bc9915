-- For each model that serves $version, its ambiguous sentences there that have no most probable analysis stored.
SELECT m.model, list(sentence_id)
FROM _sentences AS s
JOIN _model_of AS m USING (version, formalism)
ANTI JOIN _ranked USING (sentence_id)
WHERE version = $version AND s.n_analyses > 1
GROUP BY m.model;
