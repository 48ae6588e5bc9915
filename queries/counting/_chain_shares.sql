-- One row for each chain that is in some tree of one forest's `edges` (head, level, first, second, chain, score): the
-- number of those trees, their `fingerprint`, and their `probability` if a tree's log odds are its edges' scores. The
-- row for _no_chain() is about all the trees. This is _chain_trees with two more kinds of arithmetic.
--
-- A set of trees is a polynomial in their chains, and its fingerprint is the value at a random point, modulo a prime.
-- For trees of 200 chains, two different sets have the same one with a probability under 1e-16.
CREATE MACRO _chain_shares(edges) AS TABLE
WITH RECURSIVE work AS MATERIALIZED (
    SELECT head, level, first, second, chain, score, hash(chain + 2) % _fingerprint_prime() AS point
    FROM query_table(edges)
    UNION ALL
    -- A made-up edge on every level, so that a level with nothing left on it does not end a recursion.
    SELECT _no_daughter() - level, level, _no_daughter(), _no_daughter(), NULL, 0, 1
    FROM (SELECT unnest(generate_series(1, max(level)))::INTEGER AS level FROM query_table(edges))
),
inside (node, level, n, fingerprint, log_odds) USING KEY (node) AS (
    SELECT _no_daughter(), 0, 1::HUGEINT, 1::HUGEINT, 0::DOUBLE
    UNION ALL
    SELECT
        e.head, e.level, sum(a.n * b.n),
        sum(a.fingerprint * b.fingerprint % _fingerprint_prime() * e.point % _fingerprint_prime())
            % _fingerprint_prime(),
        _log_sum(list(e.score + a.log_odds + b.log_odds))
    FROM (FROM work WHERE level = (SELECT max(level) + 1 FROM inside)) AS e
    JOIN recurring.inside AS a ON a.node = e.first
    JOIN recurring.inside AS b ON b.node = e.second
    GROUP BY e.head, e.level
),
-- An edge's `share` is its probability, given its head.
complete AS MATERIALIZED (
    SELECT
        e.head, e.chain, e.point, exp(e.score + a.log_odds + b.log_odds - h.log_odds) AS share,
        a AS first, b AS second
    FROM work AS e
    JOIN inside AS h ON h.node = e.head
    JOIN inside AS a ON a.node = e.first
    JOIN inside AS b ON b.node = e.second
    WHERE e.chain IS NOT NULL
),
uses AS MATERIALIZED (
    SELECT
        daughter.node, daughter.level, head, sister.n, point * sister.fingerprint % _fingerprint_prime() AS fingerprint,
        share
    FROM (
        SELECT head, point, share, unnest([first, second]) AS daughter, unnest([second, first]) AS sister FROM complete
    )
    WHERE daughter.node > _no_daughter()
    UNION ALL
    SELECT head, level, _top_node(), 1, 1, 1 FROM work WHERE chain IS NULL
),
outside (node, level, n, fingerprint, probability) USING KEY (node) AS (
    SELECT node, level, 1::HUGEINT, 1::HUGEINT, 1::DOUBLE FROM inside WHERE node = _top_node()
    UNION ALL
    SELECT
        u.node, u.level, sum(above.n * u.n),
        sum(above.fingerprint * u.fingerprint % _fingerprint_prime()) % _fingerprint_prime(),
        sum(above.probability * u.share)
    FROM (FROM uses WHERE level = (SELECT max(level) - 1 FROM outside)) AS u
    JOIN recurring.outside AS above ON above.node = u.head
    GROUP BY u.node, u.level
)
SELECT
    e.chain,
    sum(o.n * e.first.n * e.second.n) AS n_trees,
    sum(
        o.fingerprint * e.point % _fingerprint_prime() * e.first.fingerprint % _fingerprint_prime()
        * e.second.fingerprint % _fingerprint_prime()
    ) AS fingerprint,
    sum(o.probability * e.share) AS probability
FROM complete AS e
JOIN outside AS o ON o.node = e.head
GROUP BY e.chain;
