-- One row for each job that has analyses left in `masks` or `edges`, or none in a mask, with their number.
CREATE MACRO _count_left(masks, edges) AS TABLE
SELECT job, bit_count(mask)::HUGEINT AS n FROM query_table(masks)
UNION ALL
SELECT job, n FROM _inside(edges) WHERE node = 0;
