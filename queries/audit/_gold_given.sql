-- The rows of `gold`, given `counterparts` as _counterparts gives them. Only contested sentences have their parties
-- weighed. The rest come straight from one verdict each, so that a condition on the version reaches the tables.
CREATE MACRO _gold_given(counterparts) AS TABLE
WITH contested AS MATERIALIZED (FROM _contested(counterparts)),
contested_states AS (FROM _states SEMI JOIN contested USING (sentence_id)),
contested_parties AS MATERIALIZED (FROM _parties(counterparts, states := 'contested_states'))
SELECT sentence_id, s.version, s.corpus, s.key, g.* EXCLUDE (sentence_id)
FROM _gold('contested_parties') AS g
JOIN _sentences AS s USING (sentence_id)
UNION ALL
SELECT sentence_id, s.version, s.corpus, s.key, 'single', w.verdict, analysis, a.analysis_hash, a.edited
FROM (
    SELECT sentence_id, verdict, CASE verdict WHEN 'accepted' THEN analyses[1] END AS analysis
    FROM _states
    ANTI JOIN contested USING (sentence_id)
    WHERE verdict IS NOT NULL
) AS w
JOIN _sentences AS s USING (sentence_id)
LEFT JOIN _analyses AS a USING (sentence_id, analysis);
