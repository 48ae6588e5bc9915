-- One row for each sentence of $version that has words, with its CoNLL record if it has one.
WITH written AS (
    SELECT sentence_id, arg_min(a.source, analysis) AS source
    FROM _analyses AS a
    JOIN _sentences AS s USING (sentence_id)
    WHERE s.version = $version AND s.formalism = 'dependency'
    GROUP BY sentence_id
)
SELECT
    s.corpus, s.key, s.text,
    if(s.n_tokens > 0, [word FOR word IN s.words IF word <> ''], regexp_extract_all(s.text, '\S+')) AS forms,
    w.source
FROM _sentences AS s
LEFT JOIN written AS w USING (sentence_id)
WHERE s.version = $version AND len(forms) > 0
ORDER BY s.sentence_id;
