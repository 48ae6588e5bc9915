-- Store the candidates of the n-best lists among the sentences from $first on: all of them, or $only these.
INSERT INTO _candidates BY NAME
WITH lists AS (
    SELECT sentence_id, bitstring('0', n_analyses::INTEGER) AS nothing
    FROM _sentences
    WHERE sentence_id >= $first AND packing = 'list' AND n_analyses > 1
        AND ($only::BIGINT[] IS NULL OR sentence_id IN $only::BIGINT[])
),
properties AS (SELECT *, 1 AS n_trees FROM _list_properties('lists'))
SELECT m.* EXCLUDE (holders), list_aggregate([set_bit(l.nothing, h - 1, 1) FOR h IN m.holders], 'bit_or') AS context
FROM _merge_properties('properties') AS m
JOIN lists AS l USING (sentence_id)
ORDER BY sentence_id, id;
