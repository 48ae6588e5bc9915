-- For the failed sentences that mining counts, and for the others: their number, that of those without the $unit, and
-- that of their words.
WITH chosen AS MATERIALIZED (FROM _mined_sentences($version, $errors, $timeouts, $rejected))
SELECT chosen.failed, count(*), count(*) FILTER (words IS NULL), coalesce(sum(len(words)), 0)
FROM chosen
LEFT JOIN _mined_words('chosen', $unit) USING (sentence_id)
GROUP BY chosen.failed;
