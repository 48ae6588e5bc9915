-- The source that these very files were already imported as, if any. Unless the user $named the corpus, its name
-- depends on what else was imported alongside, so the same path counts too.
SELECT source_id, corpus
FROM _sources
WHERE version = $version
    AND digest = $digest
    AND annotator IS NOT DISTINCT FROM $annotator
    AND (corpus = $corpus OR path = $path AND NOT $named)
LIMIT 1;
