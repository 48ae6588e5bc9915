-- The rows of `best` for $version, whose rows of `gold` are in searched_gold.
WITH own_analyses AS (FROM _analyses SEMI JOIN (FROM _sentences WHERE version = $version) USING (sentence_id))
FROM _best('searched_gold', stored := 'own_analyses');
