-- One row for each sentence and each annotator who has work on it: the current state.
--
-- verdict: accepted, rejected, or null while it is open.
-- n_remaining: The analyses that the annotator has left: those accepted, none if rejected, and otherwise those that
--     the decisions and blazes leave.
-- n_decisions: The number of decisions in force.
-- review: The outcome of the replay that brought the work here, while it waits for a verdict.
-- origin: The origin of the latest entry.
CREATE VIEW annotations AS
WITH undecided AS MATERIALIZED (
    SELECT entry_id AS constraint_set, sentence_id, annotator
    FROM _states
    WHERE verdict IS NULL OR verdict = 'accepted' AND len(analyses) = 0
),
their_decisions AS MATERIALIZED (
    FROM _active_decisions JOIN undecided USING (sentence_id, annotator)
    UNION ALL BY NAME
    FROM _blazes_for('undecided')
)
SELECT
    s.sentence_id,
    s.annotator,
    s.verdict,
    CASE WHEN r.constraint_set IS NOT NULL THEN r.n_remaining ELSE coalesce(len(s.analyses), 0) END AS n_remaining,
    s.n_decisions,
    s.review,
    s.origin,
    s.made_at,
    s.confidence,
    s.comment
FROM _states AS s
LEFT JOIN _count_remaining('undecided', 'their_decisions') AS r ON r.constraint_set = s.entry_id;
