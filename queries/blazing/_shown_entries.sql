-- One row for each entry of the log and each blaze, which is shown as a decision by nobody.
CREATE VIEW _shown_entries AS
FROM _entries
UNION ALL BY NAME
SELECT
    * EXCLUDE (score, reason, lifted),
    'decide' AS action, 'blazed' AS origin, reason AS comment, lifted IS NULL AS live
FROM _blazes;
