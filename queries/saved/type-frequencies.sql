-- How often each lexical type is used in the best analyses, with its commonest word. Where the type is not known, the
-- part of speech or the lexical entry stands for it.
--
-- $version = NULL: Only this version.
-- $limit = 50: The most rows to give.
WITH words AS (
    SELECT s.version, coalesce(n.type, n.label) AS type, lower(n.word) AS word, count(*) AS n
    FROM nodes AS n
    JOIN best USING (sentence_id, analysis)
    JOIN sentences AS s USING (sentence_id)
    WHERE s.version = coalesce($version, s.version) AND n.word IS NOT NULL
    GROUP BY s.version, coalesce(n.type, n.label), lower(n.word)
),
ranked AS (SELECT *, row_number() OVER (PARTITION BY version, type ORDER BY n DESC, word) AS place FROM words)
SELECT version, type, sum(n) AS n_uses, count(*) AS n_words, min(CASE WHEN place = 1 THEN word END) AS commonest
FROM ranked
GROUP BY version, type
ORDER BY n_uses DESC, version, type
LIMIT $limit;
