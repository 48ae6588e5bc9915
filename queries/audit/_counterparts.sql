-- One row for each sentence and each of its counterparts in other copies, by the rule of _matches.
-- `version_pairs` (version, other) says which versions to match, both ways round. A version that is paired with itself
-- may hold several copies: a corpus is a copy of an earlier one that someone else began to annotate, if most of the
-- smaller one's sentences are in both. So is any that shares a sentence with it, if that holds of all that the two
-- people began.
CREATE MACRO _counterparts(version_pairs, match := 'text') AS TABLE
WITH owners AS MATERIALIZED (
    SELECT s.version, s.corpus, arg_min(w.annotator, w.first_entry) AS owner, min(s.sentence_id) AS first_id
    FROM _sentences AS s
    JOIN _work_summary AS w USING (sentence_id)
    WHERE s.version IN (SELECT version FROM query_table(version_pairs))
    GROUP BY s.version, s.corpus
    QUALIFY min(owner) OVER (PARTITION BY s.version) <> max(owner) OVER (PARTITION BY s.version)
),
owned_texts AS MATERIALIZED (
    SELECT DISTINCT o.*, hash(_squeeze_quickly(s.text)) AS text_hash
    FROM _sentences AS s
    JOIN owners AS o USING (version, corpus)
),
corpus_sizes AS MATERIALIZED (SELECT first_id, count(*) AS n FROM owned_texts GROUP BY first_id),
owner_sizes AS MATERIALIZED (SELECT version, owner, count(DISTINCT text_hash) AS n FROM owned_texts GROUP BY ALL),
later_copies AS MATERIALIZED (
    SELECT DISTINCT b.version, b.corpus, b.owner
    FROM owned_texts AS a
    JOIN owned_texts AS b ON b.version = a.version AND b.text_hash = a.text_hash
    JOIN corpus_sizes AS corpus_a ON corpus_a.first_id = a.first_id
    JOIN corpus_sizes AS corpus_b ON corpus_b.first_id = b.first_id
    JOIN owner_sizes AS owner_a ON owner_a.version = a.version AND owner_a.owner = a.owner
    JOIN owner_sizes AS owner_b ON owner_b.version = b.version AND owner_b.owner = b.owner
    WHERE a.first_id < b.first_id AND a.owner <> b.owner
    QUALIFY 2 * count(*) OVER (PARTITION BY a.first_id, b.first_id) > least(corpus_a.n, corpus_b.n)
        OR 2 * count(DISTINCT a.text_hash) OVER (PARTITION BY a.version, a.owner, b.owner) > least(owner_a.n, owner_b.n)
),
copies AS (
    SELECT version, version || ':' AS copy FROM query_table(version_pairs)
    UNION
    SELECT version, version || ':' || owner FROM later_copies
),
copy_pairs AS MATERIALIZED (
    SELECT DISTINCT a.copy AS old_version, b.copy AS new_version, unnest([a.copy, b.copy]) AS copy,
        unnest([a.version, b.version]) AS version
    FROM query_table(version_pairs) AS p
    JOIN copies AS a ON a.version = p.version
    JOIN copies AS b ON b.version = p.other AND a.copy < b.copy
),
copied_texts AS (
    SELECT s.sentence_id, corpus, s.key, s.text, concat(version, ':', c.owner) AS copy
    FROM (FROM _sentences SEMI JOIN copy_pairs USING (version)) AS s
    LEFT JOIN later_copies AS c USING (version, corpus)
),
copy_sides AS MATERIALIZED (
    SELECT p.old_version, p.new_version, p.copy = p.old_version AS is_old, t.*
    FROM copy_pairs AS p
    JOIN copied_texts AS t USING (copy)
)
SELECT unnest([old_id, new_id]) AS sentence_id, unnest([new_id, old_id]) AS counterpart_id
FROM _pair_all('copy_sides', match);
