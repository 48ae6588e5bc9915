-- The numbers, from 1, of the analyses whose bits are set.
CREATE MACRO _set_bits(bits) AS
[i::INTEGER FOR digit, i IN string_split(bits::VARCHAR, '') IF digit = '1'];
