-- What singling_round needs to know about singling_targets (job, sentence_id, analyses), worked out once.
CREATE OR REPLACE TEMPORARY TABLE singling_known AS FROM _candidates_of('singling_targets');
CREATE OR REPLACE TEMPORARY TABLE singling_truths AS FROM _truths('singling_targets', 'singling_known');

-- The rows of singling_constraints that some target analysis does not meet.
SELECT DISTINCT h.job, h.kind, h.pattern, h.token_start, h.token_end, h.target, h.value
FROM _hits('singling_constraints', 'singling_known') AS h
JOIN singling_truths AS t USING (job)
WHERE list_has_any(t.ids, h.ids) <> h.value;
