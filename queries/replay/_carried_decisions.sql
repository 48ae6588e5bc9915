-- One row for each constraint set with restated `decisions`: a list of those to carry, and one of those `dropped`.
CREATE MACRO _carried_decisions(decisions, dropped, outcomes, strict) AS TABLE
WITH judged_decisions AS (
    SELECT
        d.constraint_set, d.item,
        struct_pack(d.kind, d.pattern, d.token_start, d.token_end, d.target, d.value, d.first_origin) AS decision,
        d.token_start IS DISTINCT FROM _cuts_a_token() AND d.item NOT IN (SELECT item FROM query_table(dropped))
            -- With no accepted tree to go by, at least leave out what nothing meets.
            AND (strict OR o.outcome NOT IN ('rejected', 'reopened', 'unfinished') OR NOT d.value
                OR d.ids IS DISTINCT FROM [])
            AS is_carried
    FROM query_table(decisions) AS d
    JOIN query_table(outcomes) AS o USING (constraint_set)
)
SELECT
    constraint_set,
    list(decision ORDER BY item) FILTER (is_carried) AS decisions,
    list(decision ORDER BY item) FILTER (NOT is_carried) AS dropped
FROM judged_decisions
GROUP BY constraint_set;
