-- One row for each decision that now restricts an annotator's analyses of a sentence.
CREATE VIEW _binding AS
SELECT
    entry_id, sentence_id, annotator, kind, pattern, token_start, token_end, target, value, origin,
    coalesce(first_origin, origin) AS first_origin
FROM _entries
WHERE live AND action = 'decide' AND value IS NOT NULL AND kind <> 'other';
