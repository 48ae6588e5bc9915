-- One row for each sentence and each change that could be seen in it, and whether it `happened`.
CREATE MACRO _diff_checks(old, new) AS TABLE
WITH the_pairs AS MATERIALIZED (FROM _diff_pairs(old, new)),
checks AS (
    SELECT
        p.*,
        -- Each test is null where it does not apply, or where the files cannot tell.
        unnest(
            [
                CASE WHEN grammatical IS NOT false AND NOT was_parsed THEN is_parsed END,
                CASE WHEN grammatical IS NOT false AND was_parsed THEN NOT is_parsed END,
                CASE WHEN NOT grammatical AND NOT was_parsed THEN is_parsed END,
                CASE WHEN NOT grammatical AND was_parsed THEN NOT is_parsed END,
                CASE WHEN was_parsed AND is_parsed THEN n_new > n_old END,
                CASE WHEN was_parsed AND is_parsed THEN n_new < n_old END,
                CASE WHEN t.basis = 'accepted' THEN t.different END,
                CASE WHEN t.basis = 'top' THEN t.different END,
                CASE WHEN p.new_id IS NOT NULL THEN p.old_id IS NULL END,
                CASE WHEN p.old_id IS NOT NULL THEN p.new_id IS NULL END
            ]
        ) AS happened,
        unnest(_change_names()) AS change
    FROM the_pairs AS p
    LEFT JOIN _diff_trees(old, new, 'the_pairs') AS t ON t.old_id = p.old_id
)
FROM checks
WHERE happened IS NOT NULL;
