-- One row for each column of each table of each profile, as its relations file describes them.
--
-- profile_id: The profile.
-- relation: The table's name.
-- field: The column's place in a line of the table, from 1.
-- name: The column's name.
-- type: string, integer, float or date.
-- is_key: Whether TSQL joins tables on it.
-- line: The line of the relations file that describes it.
CREATE VIEW profile_columns AS
WITH split AS (
    SELECT profile_id, line, regexp_extract_all(split_part(content, '#', 1), '\S+') AS words
    FROM profile_lines
    WHERE relation = 'relations'
),
headed AS (
    SELECT
        *,
        len(words) = 1 AND suffix(words[1], ':') AS is_heading,
        last_value(if(is_heading, words[1][:-2], NULL) IGNORE NULLS) OVER earlier AS relation
    FROM split
    WHERE len(words) > 0
    WINDOW earlier AS (PARTITION BY profile_id ORDER BY line)
)
SELECT
    profile_id,
    relation,
    row_number() OVER (PARTITION BY profile_id, relation ORDER BY line) AS field,
    words[1] AS name,
    if(words[2] IN (':integer', ':float', ':date'), words[2][2:], 'string') AS type,
    regexp_matches(array_to_string(words, ' '), ' :(key|primary|foreign)\b') AS is_key,
    line
FROM headed
WHERE NOT is_heading;
