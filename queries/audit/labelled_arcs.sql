-- One row for each labelled arc of each stored analysis of version `batch`, as scores and agreement compare them.
-- The `layer` is arcs, between words or in an f-structure, or semantics, for an argument in an MRS. `lo` and `hi`
-- place the dependent as in labelled_spans, and `head_lo` and `head_hi` the head; they are -1 for a root.
-- CoNLL relations end at the colon.
CREATE MACRO labelled_arcs(batch) AS TABLE
WITH stored AS (
    SELECT sentence_id, analysis, 'kept' AS place_unit
    FROM _analyses
    JOIN _sentences USING (sentence_id)
    WHERE version = _known_version(batch)
)
SELECT sentence_id, analysis, layer, label, lo, hi, head_lo, head_hi
FROM _units('stored')
WHERE head_lo IS NOT NULL;
