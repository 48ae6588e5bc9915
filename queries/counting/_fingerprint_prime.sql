-- The modulus of the fingerprints of sets of trees, 2^61 - 1. The product of two residues fits in a HUGEINT.
CREATE MACRO _fingerprint_prime() AS 2305843009213693951::HUGEINT;
