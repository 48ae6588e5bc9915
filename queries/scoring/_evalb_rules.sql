-- One row: the settings in `params`, which is the text of an EVALB parameter file. `same_labels` and `same_words` map
-- each name that is declared equal to others to the first of them all.
CREATE MACRO _evalb_rules(params) AS TABLE
WITH RECURSIVE settings AS (
    SELECT fields[1] AS name, fields[2] AS a, fields[3] AS b, line
    FROM unnest([regexp_extract_all(x, '\S+') FOR x IN string_split(params::VARCHAR, chr(10))])
        WITH ORDINALITY AS lines(fields, line)
),
links AS (SELECT name, unnest([a, b]) AS one, unnest([b, a]) AS other FROM settings WHERE b IS NOT NULL),
reached AS (
    FROM links
    UNION
    SELECT r.name, r.one, l.other FROM reached AS r JOIN links AS l ON l.name = r.name AND l.one = r.other
),
classes AS (
    SELECT name, map_from_entries(list((one, first))) AS same
    FROM (SELECT name, one, min(other) AS first FROM reached GROUP BY ALL)
    GROUP BY name
)
SELECT
    coalesce(list(a) FILTER (name = 'DELETE_LABEL'), []) AS deleted,
    coalesce(list(a) FILTER (name = 'DELETE_LABEL_FOR_LENGTH'), []) AS unmeasured,
    coalesce(list(a) FILTER (name = 'QUOTE_LABEL'), []) AS quotes,
    coalesce(arg_max(TRY_CAST(a AS INTEGER), line) FILTER (name = 'LABELED'), 1) <> 0 AS is_labelled,
    coalesce(arg_max(TRY_CAST(a AS INTEGER), line) FILTER (name = 'CUTOFF_LEN'), 40) AS cutoff,
    (SELECT c.same FROM classes AS c WHERE c.name = 'EQ_LABEL') AS same_labels,
    (SELECT c.same FROM classes AS c WHERE c.name = 'EQ_WORD') AS same_words
FROM settings;
