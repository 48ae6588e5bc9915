-- One row for each two versions whose verdicts bear on each other, both ways round, and for each version with itself.
-- They are `named` (version) together; or a ruling was made across them; or different people have judged them, and
-- they offer the same analyses of all the sentences that they share. Different releases never count.
CREATE MACRO _copy_pairs(named) AS TABLE
WITH workers AS MATERIALIZED (
    SELECT version, annotator, count(verdict) > 0 AS has_verdicts
    FROM _work_summary
    JOIN _sentences USING (sentence_id)
    GROUP BY version, annotator
),
-- The log is read only for those who have no verdict now, since they may have had one.
without_verdicts AS MATERIALIZED (
    SELECT version, annotator, sentence_id
    FROM _work_summary
    JOIN _sentences USING (sentence_id)
    SEMI JOIN (FROM workers WHERE NOT has_verdicts) USING (version, annotator)
),
judges AS MATERIALIZED (
    SELECT version, list_sort(list(annotator)) AS people
    FROM (
        SELECT version, annotator FROM workers WHERE has_verdicts
        UNION
        SELECT w.version, w.annotator
        FROM _log AS l
        JOIN without_verdicts AS w ON w.sentence_id = l.sentence_id AND w.annotator = _annotator(l.author, l.is_ruling)
        WHERE l.action IN ('accept', 'reject')
    )
    GROUP BY version
),
possible AS MATERIALIZED (
    SELECT a.version, b.version AS other
    FROM judges AS a
    JOIN judges AS b ON a.version <> b.version AND (a.people <> b.people OR len(a.people) > 1)
    WHERE a.version IN (SELECT version FROM _sentences WHERE n_analyses > 1)
),
parsed AS MATERIALIZED (
    SELECT sentence_id, version, hash(text) AS text_hash, packing, n_analyses
    FROM _sentences
    SEMI JOIN possible USING (version)
    WHERE n_analyses > 0
),
-- The numbers of analyses tell nearly all releases apart, which spares reading the analyses themselves.
sizes AS MATERIALIZED (SELECT version, text_hash, min(n_analyses) AS n FROM parsed GROUP BY version, text_hash),
alike_in_size AS (
    SELECT a.version
    FROM sizes AS a
    JOIN sizes AS b ON b.text_hash = a.text_hash AND b.version <> a.version
    GROUP BY a.version, b.version
    HAVING bool_and(a.n = b.n) AND max(a.n) > 1
),
offering AS MATERIALIZED (FROM parsed SEMI JOIN alike_in_size USING (version)),
contents AS (
    SELECT sentence_id, sum(hash(analysis_hash)) AS content FROM _listed_hashes('offering') GROUP BY sentence_id
    UNION ALL
    SELECT sentence_id, sum(DISTINCT hash) FROM _chains SEMI JOIN offering USING (sentence_id) GROUP BY sentence_id
),
offers AS MATERIALIZED (
    SELECT version, text_hash, min(n_analyses) AS n, min(content) AS content, bool_or(packing = 'forest') AS is_forest
    FROM offering
    JOIN contents USING (sentence_id)
    GROUP BY version, text_hash
),
alike AS MATERIALIZED (
    SELECT a.version, b.version AS other
    FROM offers AS a
    JOIN offers AS b ON b.text_hash = a.text_hash AND b.version <> a.version
    GROUP BY a.version, b.version
    HAVING bool_and(a.n = b.n AND (a.is_forest <> b.is_forest OR a.content = b.content)) AND max(a.n) > 1
),
-- A release may parse just as the last one did. That does not make it a copy of the last one's copies.
outdated AS (
    SELECT unnest([a.version, r.version]) AS version, unnest([r.version, a.version]) AS other
    FROM alike AS a
    JOIN _replays AS r USING (other)
    WHERE a.version NOT IN (SELECT version FROM _replays)
),
ruled AS MATERIALIZED (
    SELECT DISTINCT step, version
    FROM _entries
    JOIN _sentences USING (sentence_id)
    WHERE live AND origin = 'adjudicated' AND action NOT IN ('undo', 'redo')
),
linked AS (
    FROM alike SEMI JOIN possible USING (version, other) ANTI JOIN outdated USING (version, other)
    UNION
    SELECT a.version, b.version FROM ruled AS a JOIN ruled AS b USING (step)
    UNION
    SELECT a.version, b.version FROM query_table(named) AS a CROSS JOIN query_table(named) AS b
    UNION
    SELECT version, version FROM judges
)
FROM linked ANTI JOIN _other_releases USING (version, other);
