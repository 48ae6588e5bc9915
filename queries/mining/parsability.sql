-- One row for each n-gram, of any length, that is in at least `min_failures` failed sentences of a version, and whose
-- `parsability` (the share of its `n_sentences` that are not among its `n_failed`) is below that of all its parts.
-- In `ngram`, `@` is the sentence boundary and `\@` the word. The options are those of `tbstore mine`; `unit` is
-- words, tokens, lemmas or tags.
CREATE MACRO parsability(
    version, min_failures := 5, errors := true, timeouts := true, rejected := false, unit := 'words'
) AS TABLE
WITH mined_sentences AS MATERIALIZED (FROM _mined_sentences(_known_version(version), errors, timeouts, rejected)),
mined_words AS MATERIALIZED (FROM _mined_words('mined_sentences', unit)),
listed_ngrams AS MATERIALIZED (FROM _grow_ngrams('mined_words', min_failures)),
spellings AS (
    SELECT sentence_id, generate_subscripts(words, 1) AS at_place, unnest(words) AS word
    FROM mined_words
    SEMI JOIN listed_ngrams USING (sentence_id)
)
SELECT
    string_agg(coalesce(regexp_replace(word, '^(\\*@)$', '\\\1'), '@'), ' ' ORDER BY at_place) AS ngram,
    (n_sentences - n_failed) / n_sentences AS parsability,
    n_sentences,
    n_failed
FROM (SELECT *, unnest(range(place, place + n)) AS at_place FROM listed_ngrams)
LEFT JOIN spellings USING (sentence_id, at_place)
GROUP BY sentence_id, place, n, n_sentences, n_failed
ORDER BY parsability, n_failed DESC, ngram;
