-- The chains, rules and lexical types that are in some but not all analyses of the sentences $ids.
SELECT c.sentence_id, c.kind, c.pattern, c.token_start, c.token_end, c.on_word
FROM _candidates AS c
JOIN _sentences AS s USING (sentence_id)
WHERE s.sentence_id IN (SELECT unnest($ids::BIGINT[]))
    AND c.kind IN ('chain', 'rule', 'lexical-type') AND c.n_analyses < s.n_analyses
ORDER BY ALL;
