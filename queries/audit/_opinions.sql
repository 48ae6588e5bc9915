-- One row for each annotator's verdict on each sentence of `versions`. Sentences that match across the copies share
-- an `item`. Replayed, blazed and adjudicated work is no opinion, and of one person's verdicts on an item, that in the
-- last version counts.
CREATE MACRO _opinions(versions, match := 'text') AS TABLE
WITH named AS MATERIALIZED (FROM _named_versions(versions)),
named_pairs AS MATERIALIZED (SELECT a.version, b.version AS other FROM named AS a CROSS JOIN named AS b),
own_sentences AS MATERIALIZED (
    SELECT sentence_id, version, position, packing, formalism, n_analyses, readings, text
    FROM named
    JOIN _sentences USING (version)
),
links AS (FROM _counterparts('named_pairs', match) UNION ALL SELECT sentence_id, sentence_id FROM own_sentences),
items AS (
    SELECT l.sentence_id, arg_min(l.counterpart_id, (t.position, l.counterpart_id)) AS item
    FROM links AS l
    JOIN own_sentences AS t ON t.sentence_id = l.counterpart_id
    GROUP BY l.sentence_id
),
trees AS (
    SELECT sentence_id, annotator, list_sort(list(DISTINCT analysis_hash)) AS hashes
    FROM accepted
    SEMI JOIN own_sentences USING (sentence_id)
    GROUP BY ALL
)
SELECT i.item, s.*, w.annotator, w.verdict, w.analyses, w.made_at, coalesce(t.hashes, []) AS hashes
FROM own_sentences AS s
JOIN _states AS w USING (sentence_id)
JOIN items AS i USING (sentence_id)
LEFT JOIN trees AS t USING (sentence_id, annotator)
WHERE w.origin NOT IN ('replayed', 'blazed', 'adjudicated') AND NOT w.is_ruling
    AND (w.verdict = 'rejected' OR len(t.hashes) > 0)
QUALIFY row_number() OVER (PARTITION BY i.item, w.annotator ORDER BY s.position DESC, s.sentence_id DESC) = 1;
