-- Sorts discriminants `c` from the simplest, which takes least knowledge of the grammar.
CREATE MACRO _complexity(c) AS (
    c.tier,
    list_position(
        [
            'lexical', 'tag', 'lexical-entry', 'lexical-type', 'morphological', 'constituent', 'head', 'relation',
            'rule', 'path', 'chain', 'f-structure', 'semantic'
        ],
        c.kind
    ),
    if(c.kind = 'path', _path_length(c.pattern), len(regexp_extract_all(c.pattern, '[^\s\pZ]+'))),
    c.id
);
