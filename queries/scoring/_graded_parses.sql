-- One row for each of the `grades` (sentence_id, grade, n_tokens) of `pivot_version` whose parse in `scored_version`
-- can be scored against `gold_version`, with that `f` and the parser's own `score`, higher for better.
-- Alpino's scores are penalties.
CREATE MACRO _graded_parses(grades, pivot_version, scored_version, gold_version, params, by_layer) AS TABLE
WITH pivot_to_scored AS (SELECT pivot_version::VARCHAR AS old_version, _known_version(scored_version) AS new_version),
gold_to_scored AS (SELECT _known_version(gold_version) AS old_version, scored_version::VARCHAR AS new_version)
SELECT g.sentence_id, g.grade, g.n_tokens, s.f, if(t.formalism = 'alpino', -a.score, a.score) AS score
FROM query_table(grades) AS g
JOIN _matches('pivot_to_scored') AS m ON m.old_id = g.sentence_id AND m.is_first
JOIN _scores('gold_to_scored', params, by_layer) AS s ON s.test_sentence_id = m.new_id AND s.left_out IS NULL
JOIN _sentences AS t ON t.sentence_id = s.test_sentence_id
JOIN _analyses AS a ON a.sentence_id = s.test_sentence_id AND a.analysis = s.test_analysis;
