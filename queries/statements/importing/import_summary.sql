-- One row for each corpus that an import touched. The four counts after n_sentences add up to it.
-- The sentences of $sources run from $first to $last, so no other part of the log is read.
WITH work AS (
    SELECT
        sentence_id,
        count(*) FILTER (action = 'decide') AS n_decisions,
        count(*) FILTER (action = 'accept' AND live) AS n_accepted,
        count(*) FILTER (action = 'reject' AND live) AS n_rejected
    FROM _entries
    -- A bank brings work of every origin.
    WHERE sentence_id BETWEEN $first AND $last AND (
        origin IN ('imported', 'inferred')
        OR sentence_id IN (SELECT sentence_id FROM _sentences WHERE source_id IN $new_sources::BIGINT[])
    )
    GROUP BY ALL
)
SELECT
    f.corpus,
    bool_or(f.source_id IN $new_sources::BIGINT[]) AS imported,
    count(s.sentence_id) AS n_sentences,
    count(*) FILTER (s.status = 'parsed') AS n_parsed,
    count(*) FILTER (s.status = 'fragment') AS n_fragments,
    count(*) FILTER (s.status IN ('failed', 'error', 'unprocessed')) AS n_unparsed,
    count(*) FILTER (s.status = 'too_large') AS n_too_large,
    coalesce(sum(w.n_accepted), 0)::BIGINT AS n_accepted,
    coalesce(sum(w.n_rejected), 0)::BIGINT AS n_rejected,
    coalesce(sum(w.n_decisions), 0)::BIGINT AS n_decisions
FROM _sources AS f
LEFT JOIN _sentences AS s USING (source_id)
LEFT JOIN work AS w USING (sentence_id)
WHERE f.source_id IN $sources
GROUP BY f.corpus
ORDER BY min(f.source_id);
