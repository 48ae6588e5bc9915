-- One row for each sentence of a version that error mining counts, and whether it `failed`.
-- `errors` and `timeouts` say whether those count as failures or are left out; `rejected`, whether a sentence that
-- someone rejects and nobody accepts has failed.
-- The view `sentences` has all that is needed, but DuckDB cannot bind it under a macro with a parameter `version`.
CREATE MACRO _mined_sentences(name, errors, timeouts, rejected) AS TABLE
WITH refused AS (
    SELECT sentence_id FROM verdicts WHERE rejected AND current GROUP BY sentence_id HAVING min(verdict) = 'rejected'
),
outcomes AS (
    SELECT
        s.sentence_id, s.text, s.status,
        s.status IN ('fragment', 'failed', 'error') AS is_unparsed,
        -- What a message quotes is the sentence's own words, which may be anything.
        is_unparsed AND s.error IS NOT NULL
            AND regexp_matches(lower(s.error), '^[^"`]*(timed?[-_ ]?out|memout|memory|out of ram|limit|exhausted)')
            AS ran_out
    FROM _sentences AS s
    WHERE s.version = name AND s.status <> 'unprocessed' AND s.grammatical IS DISTINCT FROM false
)
SELECT o.sentence_id, o.text, o.is_unparsed OR r.sentence_id IS NOT NULL AS failed
FROM outcomes AS o
LEFT JOIN refused AS r USING (sentence_id)
WHERE CASE WHEN o.ran_out THEN timeouts WHEN o.status = 'error' THEN errors ELSE true END;
