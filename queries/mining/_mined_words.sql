-- One row for each sentence of `mined` (sentence_id, text, failed), with its `words` in the given `unit`.
-- Plain words are cut from the text, since a parser's tokens are often there only when it succeeded.
-- A token without a lemma or tag stands for itself, and a sentence with none at all is left out.
CREATE MACRO _mined_words(mined, unit) AS TABLE
WITH from_trees AS (
    SELECT sentence_id, token_start, arg_min(lemma, analysis) AS lemma, arg_min(tag, analysis) AS tag
    FROM nodes
    SEMI JOIN query_table(mined) USING (sentence_id)
    WHERE unit IN ('lemmas', 'tags') AND word IS NOT NULL AND token_end > token_start
    GROUP BY sentence_id, token_start
),
labelled AS (
    SELECT
        m.sentence_id, m.failed, t.token_start, t.form,
        CASE unit WHEN 'lemmas' THEN coalesce(t.lemma, n.lemma) WHEN 'tags' THEN coalesce(t.tag, n.tag) ELSE t.form END
            AS label
    FROM query_table(mined) AS m
    JOIN tokens AS t USING (sentence_id)
    LEFT JOIN from_trees AS n USING (sentence_id, token_start)
    WHERE unit IN ('tokens', 'lemmas', 'tags')
)
SELECT sentence_id, failed, regexp_extract_all(_composed(text), '[^\s\pZ\x{0B}\x{1C}-\x{1F}\x{85}]+') AS words
FROM query_table(mined)
WHERE CASE
    WHEN unit IN ('words', 'tokens', 'lemmas', 'tags') THEN unit = 'words'
    ELSE error(concat('there is no unit ''', unit, '''; choose from words, tokens, lemmas, tags'))
END
UNION ALL
SELECT sentence_id, failed, list(_composed(coalesce(label, form)) ORDER BY token_start)
FROM labelled
GROUP BY sentence_id, failed
HAVING count(label) > 0;
