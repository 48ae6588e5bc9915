-- One row for each analysis that stands for its sentence: its final ones in `gold`, or if nobody has judged it, the
-- most probable by the model of `rank`, or else the first. A sentence that is rejected, disputed or returned has none.
CREATE VIEW best AS
WITH final_analyses AS (FROM gold)
FROM _best('final_analyses');
