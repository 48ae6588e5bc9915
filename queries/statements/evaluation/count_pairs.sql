-- What a person should know of the_pairs, from _diff_pairs, besides the changes.
SELECT
    count(old_id + new_id) AS n_pairs,
    count(*) FILTER (new_id IS NULL) AS n_single,
    count(*) FILTER (is_ignored) AS n_ignored,
    count(*) FILTER (
        old_held > 0 AND new_status = 'parsed' AND coalesce(new_held, 0) = 0 AND NOT is_ignored
        AND new_id NOT IN (SELECT sentence_id FROM _states WHERE verdict = 'rejected')
    ) AS n_emptied
FROM the_pairs;
