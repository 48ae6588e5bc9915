-- One row for each version in `scored`, which holds rows of evaluate_sentences made with `params`.
CREATE MACRO _score_totals(scored, params) AS TABLE
WITH sums AS (
    SELECT
        version,
        count(f) AS n_sentences,
        count(gold_sentence_id) - count(f) AS n_left_out,
        sum(n_gold)::BIGINT AS n_gold,
        sum(n_test)::BIGINT AS n_test,
        sum(n_matched)::BIGINT AS n_matched,
        100 * avg((f = 100)::INTEGER) AS exact_match,
        bool_and(layer = 'arcs') AS are_arcs,
        sum(n_unlabelled) AS n_attached,
        _percent(2 * sum(n_matched) FILTER (is_short), sum(n_gold + n_test) FILTER (is_short)) AS cutoff_f,
        _percent(sum(n_right_tags), sum(n_words)) AS tagging_accuracy,
        avg(n_crossing) AS mean_crossing
    FROM (
        SELECT s.*, params IS NOT NULL AND s.n_tokens <= r.cutoff AS is_short
        FROM query_table(scored) AS s
        CROSS JOIN _evalb_rules(params) AS r
    )
    GROUP BY version
)
SELECT
    version, n_sentences, n_left_out, n_gold, n_test, n_matched,
    _percent(n_matched, n_test) AS "precision",
    _percent(n_matched, n_gold) AS recall,
    _percent(2 * n_matched, n_gold + n_test) AS f,
    exact_match,
    if(are_arcs, f, NULL) AS las,
    if(are_arcs, _percent(2 * n_attached, n_gold + n_test), NULL) AS uas,
    cutoff_f, tagging_accuracy, mean_crossing
FROM sums;
