-- One row for each constraint set of trial_sets: what its trial_constraints leave.
SELECT n_remaining, _set_bits(mask)
FROM _count_remaining('trial_sets', 'trial_constraints')
ORDER BY constraint_set;
