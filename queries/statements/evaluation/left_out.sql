-- One row for each version and reason in `scored`, which holds rows of evaluate_sentences: how many, and the first.
WITH named AS (
    SELECT *, if(count(DISTINCT corpus) OVER own_version > 1, corpus || '/' || key, key) AS name
    FROM scored
    WINDOW own_version AS (PARTITION BY version, gold_sentence_id IS NULL)
)
SELECT version, left_out, count(*), min_by(name, coalesce(gold_sentence_id, test_sentence_id), 5)
FROM named
WHERE left_out IS NOT NULL
GROUP BY version, left_out
ORDER BY list_position($versions::VARCHAR[], version), left_out = 'not-in-gold', count(*) DESC, left_out;
