-- One row for each discriminant of a sentence that a person's decisions leave open, in the order of asking: lexical
-- ones first, then those that split the remaining analyses most evenly. `n_analyses` of the `n_remaining` have it.
-- Of dependency paths that hold in the same analyses only the shortest is given, unless `with_folded`.
CREATE MACRO remaining_discriminants(sentence, person, with_folded := false) AS TABLE
WITH one_job AS (SELECT 0 AS job, sentence::BIGINT AS sentence_id),
one_hits AS MATERIALIZED (FROM _own_hits(sentence, person)),
one_edges AS MATERIALIZED (FROM _live_edges('one_job', 'one_hits')),
chain_trees AS MATERIALIZED (FROM _chain_trees('one_edges')),
counts AS (
    SELECT
        c.id,
        bit_count(c.context & m.mask)::HUGEINT AS n_analyses,
        bit_count(m.mask)::HUGEINT AS n_remaining,
        if(c.kind = 'path', c.context & m.mask, NULL) AS path_context
    FROM _candidates AS c, _masks('one_job', 'one_hits') AS m
    WHERE c.sentence_id = sentence AND c.asked
    UNION ALL
    SELECT id, sum(n_trees), (SELECT n_trees FROM chain_trees WHERE chain = -1), NULL
    FROM (
        SELECT unnest(c.candidates) AS id, t.n_trees
        FROM _chains AS c
        JOIN chain_trees AS t USING (chain)
        WHERE c.sentence_id = sentence
    )
    GROUP BY id
)
SELECT
    c.id, c.kind, c.pattern, c.anchor, c.target_anchor, c.words, c.token_start, c.token_end,
    n.n_analyses, n.n_remaining
FROM _candidates AS c
JOIN counts AS n USING (id)
WHERE c.sentence_id = sentence AND c.asked AND n.n_analyses BETWEEN 1 AND n.n_remaining - 1
QUALIFY with_folded OR n.path_context IS NULL
    OR 1 = row_number() OVER (PARTITION BY n.path_context ORDER BY _path_length(c.pattern), c.id)
ORDER BY c.tier, greatest(n.n_analyses, n.n_remaining - n.n_analyses), c.id;
