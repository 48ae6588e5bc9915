-- A map of `renames` for derivations, whose names know no case. Of old names that fall together, the first counts.
CREATE MACRO _in_lower_case(renames) AS (
    SELECT map_from_entries(coalesce(list((old_name, new_name)), []))
    FROM (
        SELECT lower(key) AS old_name, lower(arg_min(value, key)) AS new_name
        FROM (SELECT unnest(map_entries(renames::MAP(VARCHAR, VARCHAR)), recursive := true))
        GROUP BY old_name
    )
);
