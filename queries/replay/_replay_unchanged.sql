-- A row as of _replay_searched for each row of `work` that needs no search: the new sentence has the same words and
-- just the accepted tree, and that tree meets every decision as it stands. The decisions are not listed, since all are
-- carried as they are.
CREATE MACRO _replay_unchanged(work, strict, manual_only, renames) AS TABLE
WITH same_trees AS MATERIALIZED (
    SELECT w.*
    FROM _same_lone_trees(work) AS w
    JOIN (SELECT sentence_id AS old_id, hash(words) AS words_hash FROM _sentences) USING (old_id)
    JOIN (SELECT sentence_id, hash(words) AS words_hash FROM _sentences) USING (sentence_id, words_hash)
    WHERE NOT w.is_edited
),
their_decisions AS MATERIALIZED (
    SELECT constraint_set, sentence_id, kind, pattern, token_start, token_end, target, value
    FROM _replay_decisions('same_trees', strict, manual_only)
),
renamed_patterns AS (
    FROM (SELECT DISTINCT kind, pattern FROM their_decisions WHERE cardinality(renames::MAP(VARCHAR, VARCHAR)) > 0)
    CROSS JOIN (SELECT _in_lower_case(renames) AS folded)
    WHERE _renamed(kind, pattern, folded) <> pattern
),
in_doubt AS (
    FROM _doubtful_in_lone_trees('their_decisions')
    UNION ALL
    SELECT constraint_set FROM their_decisions SEMI JOIN renamed_patterns USING (kind, pattern)
)
SELECT
    constraint_set, old_id, judged_in, sentence_id AS new_id, is_first, annotator, is_ruling,
    [{hash: analysis_hash, analyses: [1], chains: NULL::INTEGER[]}] AS trees,
    true AS is_old_tree, false AS is_picked, 1::HUGEINT AS n_remaining, 'same' AS outcome, true AS is_unchanged
FROM same_trees
ANTI JOIN in_doubt USING (constraint_set);
