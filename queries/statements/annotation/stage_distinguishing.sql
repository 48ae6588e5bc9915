-- What most_distinguishing_decision needs to know about wanted_analyses (constraint_set, sentence_id, analyses), worked
-- out once.
CREATE OR REPLACE TEMPORARY TABLE wanted_candidates AS FROM _candidates_of('wanted_analyses');
CREATE OR REPLACE TEMPORARY TABLE wanted_properties AS FROM _truths('wanted_analyses', 'wanted_candidates');

-- The rows of constraints_so_far that some target analysis does not meet.
SELECT DISTINCT h.constraint_set, h.kind, h.pattern, h.token_start, h.token_end, h.target, h.value
FROM _matching_candidates('constraints_so_far', 'wanted_candidates') AS h
JOIN wanted_properties AS t USING (constraint_set)
WHERE list_has_any(t.ids, h.ids) <> h.value;
