-- Whether there is any decision on a chain in wanted_work (sentence_id). Its sentences run from $first to $last.
SELECT count(*) > 0
FROM _log
SEMI JOIN wanted_work USING (sentence_id)
WHERE sentence_id BETWEEN $first AND $last AND kind = 'chain';
