-- One row for each constraint set of `differences`, from _differences, with the names in which its suggestion differs:
-- + for those that it has more of, - for fewer, and ~ for those that only stand elsewhere. The words play no part, so
-- one change to a grammar reads the same in every sentence.
CREATE MACRO _names_changed(differences) AS TABLE
WITH changed_names AS (
    SELECT constraint_set, name, sum(if(lost, -1, 1)) AS shift
    FROM query_table(differences), unnest(coalesce(nullif(_names_in(kind, pattern), []), [kind])) AS u (name)
    GROUP BY constraint_set, name, kind, place, words
    -- A rule such as NP -> N differs if any of its names does. The others have stayed.
    HAVING shift <> 0 OR kind <> 'rule'
),
shifts AS (SELECT constraint_set, name, sign(sum(shift)) AS direction FROM changed_names GROUP BY ALL)
SELECT
    constraint_set,
    string_agg(['-', '~', '+'][direction + 2] || name, ' ' ORDER BY direction = 0, direction, name) AS names_changed
FROM shifts
GROUP BY constraint_set;
