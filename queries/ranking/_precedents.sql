-- One row for each discriminant of a sentence that people have affirmed or denied of the same words in other sentences,
-- with how often. Copies of a sentence in several versions are one `occasion`, and those of this sentence are none:
-- nobody should see another's answer to the very question. Only the latest 50 decisions on a phrase count, which bounds
-- the time.
CREATE MACRO _precedents(sentence) AS TABLE
WITH this AS MATERIALIZED (
    SELECT formalism, _squeeze(text) AS squeezed, [_word_hash(word) FOR word IN words] AS hashes
    FROM _sentences AS s
    WHERE s.sentence_id = sentence
),
questions AS MATERIALIZED (
    SELECT id, kind, pattern, token_start, token_end, target
    FROM _candidates AS c
    WHERE c.sentence_id = sentence AND asked
),
here AS MATERIALIZED (
    SELECT token_start, token_end, _phrase(hashes[token_start + 1:token_end]) AS phrase
    FROM (SELECT DISTINCT token_start, token_end FROM questions), this
),
latest AS MATERIALIZED (
    SELECT phrase, unnest(max(entry_id, 50)) AS entry_id FROM _log SEMI JOIN here USING (phrase) GROUP BY phrase
),
elsewhere AS MATERIALIZED (SELECT b.*, l.phrase FROM _active_decisions AS b JOIN latest AS l USING (entry_id)),
-- The aggregate keeps DuckDB from pushing the test below into the scan, where it would squeeze every text in the store.
texts AS MATERIALIZED (
    SELECT sentence_id, any_value(formalism) AS formalism, _squeeze(any_value(text)) AS squeezed
    FROM _sentences
    SEMI JOIN elsewhere USING (sentence_id)
    GROUP BY sentence_id
),
said AS MATERIALIZED (
    SELECT
        h.token_start, h.token_end, e.kind, e.pattern, e.target - e.token_start AS target_offset, e.value,
        list(hash(t.squeezed, e.token_start, e.annotator)) AS occasions
    FROM elsewhere AS e
    JOIN texts AS t USING (sentence_id)
    JOIN here AS h USING (phrase)
    JOIN this ON this.formalism = t.formalism AND this.squeezed <> t.squeezed
    WHERE e.first_origin <> 'blazed'
    GROUP BY ALL
),
answers AS (
    SELECT c.id, _implied_answer(d, c) AS answer, d.occasions
    FROM questions AS c
    JOIN said AS d USING (token_start, token_end)
)
SELECT
    id,
    coalesce(list_unique(flatten(list(occasions) FILTER (answer))), 0)::BIGINT AS n_yes,
    coalesce(list_unique(flatten(list(occasions) FILTER (NOT answer))), 0)::BIGINT AS n_no
FROM answers
WHERE answer IS NOT NULL
GROUP BY id;
