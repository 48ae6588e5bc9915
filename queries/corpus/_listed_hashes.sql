-- One row for each analysis of the lists and packed choices among `wanted` (sentence_id), whether stored or not.
CREATE MACRO _listed_hashes(wanted) AS TABLE
WITH listed AS NOT MATERIALIZED (FROM _sentences SEMI JOIN query_table(wanted) USING (sentence_id))
SELECT sentence_id, analysis, analysis_hash
FROM _analyses
JOIN listed AS s USING (sentence_id)
WHERE s.packing = 'list' AND analysis <= s.n_analyses
UNION ALL
SELECT sentence_id, generate_subscripts(hashes, 1)::INTEGER, unnest(hashes)
FROM listed;
