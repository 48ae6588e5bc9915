-- One row for each sentence and each `twin_id`: its counterpart in another copy, by the rule of _matches.
-- `version_pairs` (version, other) says which versions to match, both ways round. A version that is paired with itself
-- may hold several copies: a corpus is a copy of an earlier one that someone else began to annotate, if most of the
-- smaller one's sentences are in both. So is any that shares a sentence with it, if that holds of all that the two
-- people began.
CREATE MACRO _twins(version_pairs) AS TABLE
WITH owners AS MATERIALIZED (
    SELECT s.version, s.corpus, arg_min(w.annotator, w.first_entry) AS owner, min(s.sentence_id) AS first_id
    FROM _sentences AS s
    JOIN _work_summary AS w USING (sentence_id)
    WHERE s.version IN (SELECT version FROM query_table(version_pairs))
    GROUP BY s.version, s.corpus
    QUALIFY min(owner) OVER (PARTITION BY s.version) <> max(owner) OVER (PARTITION BY s.version)
),
owned_texts AS MATERIALIZED (
    SELECT
        *,
        count(*) OVER (PARTITION BY version, corpus) AS n_in_corpus,
        count(DISTINCT squeezed) OVER (PARTITION BY version, owner) AS n_of_owner
    FROM (
        SELECT DISTINCT o.*, _squeeze(s.text) AS squeezed FROM _sentences AS s JOIN owners AS o USING (version, corpus)
    )
),
later_copies AS MATERIALIZED (
    SELECT DISTINCT b.version, b.corpus, b.owner
    FROM owned_texts AS a
    JOIN owned_texts AS b USING (version, squeezed)
    WHERE a.first_id < b.first_id AND a.owner <> b.owner
    QUALIFY 2 * count(*) OVER (PARTITION BY a.first_id, b.first_id) > least(a.n_in_corpus, b.n_in_corpus)
        OR 2 * count(DISTINCT squeezed) OVER (PARTITION BY version, a.owner, b.owner)
            > least(a.n_of_owner, b.n_of_owner)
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
    SELECT s.sentence_id, corpus, s.key, _squeeze(s.text) AS squeezed, concat(version, ':', c.owner) AS copy
    FROM (FROM _sentences SEMI JOIN copy_pairs USING (version)) AS s
    LEFT JOIN later_copies AS c USING (version, corpus)
),
copy_sides AS MATERIALIZED (
    SELECT p.old_version, p.new_version, p.copy = p.old_version AS is_old, t.*
    FROM copy_pairs AS p
    JOIN copied_texts AS t USING (copy)
)
SELECT unnest([old_id, new_id]) AS sentence_id, unnest([new_id, old_id]) AS twin_id
FROM _pair_all('copy_sides');
