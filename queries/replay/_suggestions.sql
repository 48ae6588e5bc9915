-- One row for each of `aims` (aim, job, sentence_id, old_hash): the new analysis nearest to an accepted one.
-- `properties` are the accepted analysis's, from _translate. A new one gains for each of them that it has, and loses
-- as much for each other; the decisions (`hits`) break ties. It `is_exact` if it has all of them and no others,
-- or the same hash.
--
-- What the decisions leave (`masks`, `edges`) is searched first, since it is small and mostly holds the old tree.
-- Failing that, and unless `strict`, all the analyses are: it may be a decision that is out of date.
CREATE MACRO _suggestions(aims, properties, known, hits, masks, edges, strict) AS TABLE
WITH shared AS (SELECT DISTINCT aim, unnest(ids) AS id FROM query_table(properties)),
hints AS (
    SELECT job, id, sign(sum(if(value, 1, -1))) AS hint
    FROM (SELECT job, value, unnest(ids) AS id FROM query_table(hits))
    GROUP BY ALL
),
gains AS MATERIALIZED (
    SELECT
        a.aim, c.id, c.context,
        if(s.id IS NULL, -1, 1) * _weight(c.kind)::BIGINT * 65536 + coalesce(h.hint, 0) AS gain
    FROM query_table(aims) AS a
    JOIN query_table(known) AS c USING (sentence_id)
    LEFT JOIN shared AS s ON s.aim = a.aim AND s.id = c.id
    LEFT JOIN hints AS h ON h.job = a.job AND h.id = c.id
),
perfect AS MATERIALIZED (
    SELECT aim, a.old_hash, if(bool_or(p.has_moved), NULL, sum(_weight(p.kind))) AS best
    FROM query_table(properties) AS p
    JOIN query_table(aims) AS a USING (aim)
    GROUP BY aim, a.old_hash
),
among_remaining AS MATERIALIZED (
    SELECT n.*, coalesce(round(n.score / 65536) = p.best OR n.analysis_hash = p.old_hash, false) AS is_exact
    FROM _nearest(aims, 'gains', masks, edges) AS n
    JOIN perfect AS p USING (aim)
),
unfound AS MATERIALIZED (
    FROM query_table(aims) ANTI JOIN (FROM among_remaining WHERE is_exact) USING (aim) WHERE NOT strict
),
unfound_jobs AS MATERIALIZED (SELECT DISTINCT job, sentence_id FROM unfound),
no_hits AS (FROM query_table(hits) LIMIT 0),
all_masks AS (FROM _masks('unfound_jobs', 'no_hits')),
all_edges AS (SELECT j.job, e.* FROM _edges AS e JOIN unfound_jobs AS j USING (sentence_id))
FROM among_remaining ANTI JOIN unfound USING (aim)
UNION ALL BY NAME
SELECT n.*, coalesce(round(n.score / 65536) = p.best OR n.analysis_hash = p.old_hash, false) AS is_exact
FROM _nearest('unfound', 'gains', 'all_masks', 'all_edges') AS n
JOIN perfect AS p USING (aim);
