-- One row for each version: a named batch of parser output.
--
-- grammar: The top file of the grammar that was imported with it.
-- imported_at: When it was first imported, in UTC.
-- n_corpora: The number of its corpora.
-- n_sentences: The number of its sentences.
CREATE VIEW versions AS
SELECT v.version, v.grammar, v.imported_at, count(DISTINCT s.corpus) AS n_corpora, count(s.sentence_id) AS n_sentences
FROM _versions AS v
LEFT JOIN _sentences AS s USING (version)
GROUP BY ALL;
