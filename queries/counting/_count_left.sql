-- One row for each job that has analyses left in `masks` or in the nodes `built` by _inside, with their number.
CREATE MACRO _count_left(masks, built) AS TABLE
SELECT job, bit_count(mask)::HUGEINT AS n FROM query_table(masks)
UNION ALL
SELECT job, n FROM query_table(built) WHERE node = 0;
