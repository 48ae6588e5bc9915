-- One row for each constraint set that has analyses left in `masks` or in the nodes `built` by _inside, with their
-- number.
CREATE MACRO _count_left(masks, built) AS TABLE
SELECT constraint_set, bit_count(mask)::HUGEINT AS n FROM query_table(masks)
UNION ALL
SELECT constraint_set, n FROM query_table(built) WHERE node = 0;
