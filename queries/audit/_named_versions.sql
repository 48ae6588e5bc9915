-- One row for each of `versions` (a name or a list of names), with the `position` where it is first named.
CREATE MACRO _named_versions(versions) AS TABLE
SELECT _known_version(name) AS version, min(position) AS position
FROM (
    SELECT unnest(names) AS name, generate_subscripts(names, 1) AS position
    FROM (SELECT _as_list(versions) AS names)
)
GROUP BY name;
