-- The rows of `agreement`, for each `part` of the sentences. `aspect` is corpus, length, ambiguity or week.
CREATE MACRO agreement_by(versions, aspect, match := 'text') AS TABLE
SELECT
    part,
    annotator_a,
    annotator_b,
    count(*) AS n_sentences,
    count(*) FILTER (outcome = 'parse_agree') AS n_parse_agree,
    count(*) FILTER (outcome = 'parse_disagree') AS n_parse_disagree,
    count(*) FILTER (outcome = 'reject_agree') AS n_reject_agree,
    count(*) FILTER (outcome = 'reject_disagree') AS n_reject_disagree,
    sum(kappa_above) / nullif(sum(kappa_below), 0) AS kappa,
    sum(labelled_f_above) / nullif(sum(labelled_f_below), 0) AS labelled_f,
    sum(exact_match_above) / sum(exact_match_below) AS exact_match,
    sum(labelled_f_all_above) / nullif(sum(labelled_f_all_below), 0) AS labelled_f_all,
    sum(semantic_f_above) / nullif(sum(semantic_f_below), 0) AS semantic_f
FROM _agreement_terms(versions, aspect, match)
GROUP BY part, annotator_a, annotator_b
ORDER BY min(min(part_order)) OVER (PARTITION BY part), part, annotator_a, annotator_b;
