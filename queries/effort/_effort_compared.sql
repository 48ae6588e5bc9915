-- The rows of `effort` that did not start from replayed work. They are `blazed` if the corpus had blazes at the time:
-- to count only sentences that got some would compare the more ambiguous with the less.
CREATE VIEW _effort_compared AS
WITH periods AS (
    SELECT version, corpus, min(entry_id) AS since, lifted
    FROM _blazes
    JOIN _sentences USING (sentence_id)
    GROUP BY version, corpus, lifted
)
SELECT
    e.*,
    EXISTS (
        FROM periods AS p
        WHERE p.version = e.version AND p.corpus = e.corpus
            AND p.since < w.entry_id AND coalesce(p.lifted > w.entry_id, true)
    ) AS blazed
FROM effort AS e
JOIN _states AS w USING (sentence_id, annotator)
WHERE NOT e.replayed;
