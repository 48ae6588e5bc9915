-- Take the analyses in the files as accepted by $annotator, unless the files record work of their own.
-- In a profile that someone has begun to treebank, the other items are simply not done yet.
INSERT INTO _log BY NAME
WITH worked_on AS (
    SELECT source_id
    FROM _sentences
    SEMI JOIN (FROM _log WHERE action IN ('accept', 'reject') OR value IS NOT NULL) USING (sentence_id)
    WHERE source_id IN $sources
),
offered AS (
    SELECT sentence_id, list(a.analysis ORDER BY a.analysis) AS analyses
    FROM _sentences AS s
    JOIN _analyses AS a USING (sentence_id)
    ANTI JOIN worked_on USING (source_id)
    ANTI JOIN (FROM _log WHERE action = 'note') USING (sentence_id)  -- the profile calls it unjudged
    -- The first analysis that stands in for a packed sentence is nobody's choice.
    WHERE s.source_id IN $sources AND (s.packing = 'list' OR s.n_analyses = 1 OR a.source_key IS NOT NULL)
    GROUP BY ALL
)
SELECT
    $first + row_number() OVER (ORDER BY sentence_id) - 1 AS entry_id,
    entry_id AS step,
    sentence_id,
    $annotator AS author,
    'accept' AS action,
    'imported' AS origin,
    analyses
FROM offered
ORDER BY sentence_id;
