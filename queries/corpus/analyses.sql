-- One row for each stored analysis. A list stores all; a packed sentence stores its accepted ones, or its first.
--
-- score: The parser's score.
-- root: The root condition that it met.
-- source_key: Its id in the file, such as the result-id.
CREATE VIEW analyses AS
SELECT sentence_id, analysis, analysis_hash, score, root, source_key, edited
FROM _analyses;
