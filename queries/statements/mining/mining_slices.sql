-- Ranges of ids that cover the sentences of mining_texts.
-- Lists of tokens cannot spill to disk, and those of one range fit in memory.
WITH running AS (
    SELECT sentence_id, sum(coalesce(n_tokens, 0) + 1) OVER (ORDER BY sentence_id ROWS UNBOUNDED PRECEDING) AS n_so_far
    FROM sentences
    JOIN _mined_sentences($version, $errors, $timeouts, $rejected) USING (sentence_id)
    WHERE failed = $failed
)
SELECT min(sentence_id), max(sentence_id)
FROM running
GROUP BY n_so_far // least(parse_formatted_bytes(current_setting('memory_limit')) // 1000 + 1, 2_000_000)
ORDER BY 1;
