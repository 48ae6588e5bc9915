-- One row for each labelled span of each stored analysis of version `batch`, as scores and agreement compare them.
-- The `layer` is spans, for a node, or semantics, for a predicate of an MRS. `lo` and `hi` count the characters that
-- are not white space, so they do not depend on the tokenisation; they are -2 for a predicate without a place.
-- Bracketed trees give no tags, empty elements, outer bracket or function tags.
CREATE MACRO labelled_spans(batch) AS TABLE
WITH stored AS (
    SELECT sentence_id, analysis, 'kept' AS place_unit
    FROM _analyses
    JOIN _sentences USING (sentence_id)
    WHERE version = _known_version(batch)
)
SELECT sentence_id, analysis, layer, label, lo, hi
FROM _units('stored')
WHERE head_lo IS NULL;
