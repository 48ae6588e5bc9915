-- One row for each annotator's verdict on each sentence of `versions`. Sentences that match across the versions share
-- an `item`. Replayed work is no opinion, and of one person's verdicts on an item, that in the last version counts.
CREATE MACRO _opinions(versions) AS TABLE
WITH named AS MATERIALIZED (
    SELECT _known_version(name) AS version, min(position) AS position
    FROM (
        SELECT unnest(names) AS name, generate_subscripts(names, 1) AS position
        FROM (SELECT _as_list(versions) AS names)
    )
    GROUP BY name
),
earlier_versions AS (
    SELECT o.version AS old_version, n.version AS new_version FROM named AS o JOIN named AS n ON n.position < o.position
),
items AS (
    SELECT m.old_id AS sentence_id, arg_min(m.new_id, n.position) AS item
    FROM _matches('earlier_versions') AS m
    JOIN named AS n ON n.version = m.new_version
    WHERE m.is_first
    GROUP BY m.old_id
),
trees AS (SELECT sentence_id, annotator, list(DISTINCT analysis_hash) AS hashes FROM accepted GROUP BY ALL)
SELECT
    coalesce(i.item, s.sentence_id) AS item, s.sentence_id, w.annotator, w.verdict, w.analyses,
    coalesce(t.hashes, []) AS hashes, s.n_analyses
FROM named AS v
JOIN _sentences AS s USING (version)
JOIN _states AS w USING (sentence_id)
LEFT JOIN items AS i USING (sentence_id)
LEFT JOIN trees AS t USING (sentence_id, annotator)
WHERE w.origin <> 'replayed' AND (w.verdict = 'rejected' OR len(t.hashes) > 0)
QUALIFY row_number() OVER (PARTITION BY coalesce(i.item, s.sentence_id), w.annotator ORDER BY v.position DESC) = 1;
