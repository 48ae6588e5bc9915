-- Whether a row of _nearest is the accepted tree: it has the `best` score that is possible, or the `old_hash`.
CREATE MACRO _is_exact(found, perfect) AS
coalesce(round(found.score / _gain_per_weight()) = perfect.best OR found.analysis_hash = perfect.old_hash, false);
