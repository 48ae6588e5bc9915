-- One row for each discriminant of a sentence that a person's decisions leave open, in the order of asking: lexical
-- ones first, then those that split the remaining analyses most evenly. Once people have made 20 decisions here, the
-- kinds that they choose most come before all that, unless `plain`. `n_analyses` of the `n_remaining` have it.
-- Of dependency paths that hold in the same analyses only the shortest is given, unless `with_folded`.
CREATE MACRO remaining_discriminants(sentence, person, with_folded := false, plain := false) AS TABLE
WITH one_set AS (SELECT 0 AS constraint_set, sentence::BIGINT AS sentence_id),
one_matched AS MATERIALIZED (FROM _own_constraints(sentence, person)),
one_known AS MATERIALIZED (FROM _candidates AS c WHERE c.sentence_id = sentence),
chosen AS (
    SELECT kind, n AS n_chosen
    FROM _chosen_kinds
    SEMI JOIN (FROM _sentences AS s WHERE s.sentence_id = sentence AND NOT plain) USING (formalism)
)
SELECT id, kind, pattern, anchor, target_anchor, words, token_start, token_end, n_analyses, n_remaining
FROM _candidate_counts('one_set', 'one_matched', 'one_known')
LEFT JOIN chosen USING (kind)
QUALIFY with_folded OR kind <> 'path'
    OR 1 = row_number() OVER (PARTITION BY kind, remaining_context ORDER BY _path_length(pattern), id)
ORDER BY tier > 1, coalesce(n_chosen, 0) DESC, tier, greatest(n_analyses, n_remaining - n_analyses), id;
