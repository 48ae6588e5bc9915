-- One row for each job of trial_jobs: what its trial_constraints leave.
SELECT n_remaining, _set_bits(mask)
FROM _count_remaining('trial_jobs', 'trial_constraints')
ORDER BY job;
