-- The number that the log keeps for a decision's words, from their `hashes`: a polynomial, modulo 2^64, at the point
-- that tbstore/store/phrases.py takes. Null if there are no words.
CREATE MACRO _phrase(hashes) AS
list_reduce(
    nullif(list_reverse([h FOR h IN hashes IF h IS NOT NULL]), []),
    lambda total, h: (total * '0x9E3779B97F4A7C15'::UBIGINT + h) & (~0::UBIGINT)
)::UBIGINT;
