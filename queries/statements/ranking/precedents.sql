-- People's decisions in other sentences about the words that any of $spans covers in $words, with that span.
-- Copies of a sentence in several versions are one `occasion`, and those of this sentence ($text) are none: nobody
-- should see another's answer to the very question.
WITH here AS (
    SELECT span[1] AS token_start, span[2] AS token_end, lower(_words($words::VARCHAR[], span[1], span[2])) AS phrase
    FROM (SELECT unnest($spans::INTEGER[][]) AS span)
),
elsewhere AS MATERIALIZED (
    SELECT b.*, s.text, lower(_words(s.words, b.token_start, b.token_end)) AS phrase
    FROM _binding AS b
    JOIN _sentences AS s USING (sentence_id)
    WHERE s.formalism = $formalism AND b.first_origin <> 'blazed' AND b.token_end > b.token_start
        AND lower(s.words[b.token_start + 1]) IN (SELECT lower(unnest($words::VARCHAR[])))
)
SELECT DISTINCT
    h.token_start, h.token_end, hash(_squeeze(e.text), e.token_start, e.annotator) AS occasion,
    e.kind, e.pattern, e.target - e.token_start, e.value
FROM elsewhere AS e
JOIN here AS h USING (phrase)
WHERE _squeeze(e.text) <> _squeeze($text);
