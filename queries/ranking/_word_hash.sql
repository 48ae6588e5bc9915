-- A word's hash, whatever its case, as tbstore/store/phrases.py has it. That follows Python's lower case, which keeps
-- the dot of a capital I, and knows the sigma that ends a word.
CREATE MACRO _word_hash(word) AS
md5_number(lower(regexp_replace(
    replace(word, 'İ', 'i' || chr(775)),
    '([\p{Lu}\p{Ll}][\pM''’.:]*)Σ([\pM''’.:]*(?:$|[^\p{Lu}\p{Ll}\pM''’.:]))', '\1ς\2', 'g'
))) & (~0::UBIGINT);
