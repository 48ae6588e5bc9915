-- One row for each decision to carry for `work`, from _replay_work, in the terms of the new sentence, as _translate
-- gives them. `old_start` and `old_end` are its place in the old one.
CREATE MACRO _restated_decisions(work, strict, manual_only, renames) AS TABLE
WITH old_decisions AS MATERIALIZED (FROM _replay_decisions(work, strict, manual_only)),
decided_candidates AS NOT MATERIALIZED (FROM _candidates_of('old_decisions'))
SELECT d.constraint_set, d.first_origin, d.old_id, d.token_start AS old_start, d.token_end AS old_end, t.*
FROM _translate('old_decisions', 'decided_candidates', renames, strict) AS t
JOIN old_decisions AS d USING (item);
