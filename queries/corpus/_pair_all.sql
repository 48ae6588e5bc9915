-- One row for each pair that the matching rule makes of `sides`, which are as for _pair_off: ties go to the same
-- corpus and key, then to order.
CREATE MACRO _pair_all(sides) AS TABLE
WITH nobody AS (
    SELECT old_version, new_version, sentence_id AS old_id, sentence_id AS new_id FROM query_table(sides) LIMIT 0
),
by_id AS (FROM _pair_off(sides, 'nobody', 'both')),
by_corpus AS (FROM _pair_off(sides, 'by_id', 'corpus')),
by_key AS (FROM _pair_off(sides, 'by_corpus', 'key'))
FROM _pair_off(sides, 'by_key', 'none');
