-- One row for each name that the analyses of version `wanted` use, as _names_in gives them, or that its lexicon has.
CREATE MACRO _version_names(wanted) AS TABLE
WITH its_sentences AS (SELECT sentence_id, formalism, packing FROM _sentences AS s WHERE s.version = wanted),
labels AS (SELECT DISTINCT formalism, label, type, relation FROM _nodes JOIN its_sentences USING (sentence_id)),
patterns AS (
    SELECT DISTINCT kind, pattern
    FROM _candidates
    SEMI JOIN (FROM its_sentences WHERE packing <> 'list') USING (sentence_id)
    WHERE kind <> 'chain'
),
found AS (
    SELECT
        unnest([if(formalism = 'derivation', lower(label), label), relation, type]) AS name,
        unnest([false, false, true]) AS is_type
    FROM labels
    UNION ALL
    SELECT unnest(_names_in(kind, pattern)), kind = 'lexical-type' FROM patterns
    UNION ALL
    SELECT unnest([entry, type]), unnest([false, true]) FROM _lexicon AS l WHERE l.version = wanted
)
SELECT name, bool_and(is_type) AS is_type FROM found WHERE name IS NOT NULL GROUP BY name;
