-- How many analyses the decisions in force of each of wanted_work (sentence_id, annotator) leave and, in a list, which.
-- Its sentences run from $first to $last.
WITH work_sets AS MATERIALIZED (SELECT sentence_id AS constraint_set, sentence_id FROM wanted_work),
work_decisions AS MATERIALIZED (
    SELECT sentence_id AS constraint_set, *
    FROM _active_decisions
    SEMI JOIN wanted_work USING (sentence_id, annotator)
    WHERE sentence_id BETWEEN $first AND $last
)
SELECT sentence_id, coalesce(n_remaining, 0), mask::VARCHAR
FROM _count_remaining('work_sets', 'work_decisions');
