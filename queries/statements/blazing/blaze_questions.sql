-- The discriminants of the sentences $ids that are of one of the $kinds, or with $word_rules a rule over one word.
SELECT sentence_id, id, kind, pattern, token_start, token_end, target, coalesce(words, '')
FROM _candidates
WHERE sentence_id IN (SELECT unnest($ids::BIGINT[]))
    AND asked
    AND (list_contains($kinds, kind) OR $word_rules AND kind = 'rule' AND on_word)
ORDER BY sentence_id, id;
