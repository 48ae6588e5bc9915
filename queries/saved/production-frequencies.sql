-- How often each mother has each sequence of daughters in the best analyses: the treebank's own grammar.
--
-- $version = NULL: Only this version.
-- $mother = NULL: Only mothers with this label.
-- $limit = 50: The most rows to give.
WITH productions AS (
    SELECT s.version, m.sentence_id, m.label AS mother, string_agg(d.label, ' ' ORDER BY d.node) AS daughters
    FROM nodes AS m
    JOIN best AS b ON b.sentence_id = m.sentence_id AND b.analysis = m.analysis
    JOIN sentences AS s ON s.sentence_id = m.sentence_id
    JOIN nodes AS d ON d.sentence_id = m.sentence_id AND d.analysis = m.analysis AND d.parent = m.node
    WHERE s.version = coalesce($version, s.version) AND m.label = coalesce($mother, m.label)
    GROUP BY s.version, m.sentence_id, m.analysis, m.node, m.label
)
SELECT version, mother, daughters, count(*) AS n_uses, count(DISTINCT sentence_id) AS n_sentences
FROM productions
GROUP BY version, mother, daughters
ORDER BY n_uses DESC, version, mother, daughters
LIMIT $limit;
