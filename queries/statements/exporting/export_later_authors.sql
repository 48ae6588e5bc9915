-- Who wrote in the log of each of profile_entries (sentence_id, n) after the first n entries, which came from the
-- profile. The sentences run from $first to $last.
WITH later AS (
    SELECT sentence_id, _annotator(author, is_ruling) AS annotator
    FROM _log
    JOIN profile_entries USING (sentence_id)
    WHERE sentence_id BETWEEN $first AND $last
    QUALIFY row_number() OVER (PARTITION BY sentence_id ORDER BY entry_id) > n
)
SELECT sentence_id, list(DISTINCT annotator) FROM later GROUP BY sentence_id;
