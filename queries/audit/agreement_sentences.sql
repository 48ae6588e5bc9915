-- One row for each pair of annotators and each sentence of `versions` that both have judged. The `outcome` is
-- parse_agree (they accept a common analysis), parse_disagree, reject_agree or reject_disagree (only one rejects).
-- `credit` is the share of equal pairs among their accepted analyses. Where each accepts one analysis, `n_shared` of
-- their `n_a` and `n_b` labelled spans or arcs are the same.
CREATE MACRO agreement_sentences(versions) AS TABLE
WITH opinions AS MATERIALIZED (FROM _opinions(versions)),
pairs AS MATERIALIZED (
    SELECT
        a.annotator AS annotator_a, b.annotator AS annotator_b,
        a.sentence_id AS sentence_id_a, b.sentence_id AS sentence_id_b,
        len(list_intersect(a.hashes, b.hashes)) AS n_common,
        CASE
            WHEN a.verdict <> b.verdict THEN 'reject_disagree'
            WHEN a.verdict = 'rejected' THEN 'reject_agree'
            ELSE if(n_common > 0, 'parse_agree', 'parse_disagree')
        END AS outcome,
        n_common / nullif(len(a.hashes) * len(b.hashes), 0) AS credit,
        greatest(a.n_analyses, b.n_analyses, len(list_distinct(a.hashes || b.hashes))) AS n_analyses,
        if(len(a.hashes) = 1, a.analyses[1], NULL) AS analysis_a,
        if(len(b.hashes) = 1, b.analyses[1], NULL) AS analysis_b
    FROM opinions AS a
    JOIN opinions AS b ON b.item = a.item AND a.annotator < b.annotator
),
judged AS (SELECT sentence_id, unnest(analyses) AS analysis FROM opinions),
spans AS (
    SELECT sentence_id, analysis, list(DISTINCT (label, lo, hi, head_lo, head_hi)) AS units
    FROM _units('judged')
    WHERE is_main
    GROUP BY ALL
)
SELECT
    p.annotator_a, p.annotator_b, s.corpus, s.key, s.text, p.outcome, p.credit, p.n_analyses,
    len(list_intersect(a.units, b.units)) AS n_shared, len(a.units) AS n_a, len(b.units) AS n_b,
    p.sentence_id_a, p.sentence_id_b
FROM pairs AS p
JOIN _sentences AS s ON s.sentence_id = p.sentence_id_a
LEFT JOIN spans AS a ON a.sentence_id = p.sentence_id_a AND a.analysis = p.analysis_a AND p.analysis_b IS NOT NULL
LEFT JOIN spans AS b ON b.sentence_id = p.sentence_id_b AND b.analysis = p.analysis_b AND p.analysis_a IS NOT NULL
ORDER BY p.annotator_a, p.annotator_b, p.sentence_id_a;
