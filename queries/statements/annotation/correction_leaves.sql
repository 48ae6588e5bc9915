-- The nodes above the words in any analysis of $sentence, with the fields of Node that follow its parent.
SELECT label, token_start, token_end, word, type FROM _nodes WHERE sentence_id = $sentence AND word IS NOT NULL
UNION
SELECT labels[-1], token_start, token_end, word, type FROM _chains WHERE sentence_id = $sentence AND word IS NOT NULL
ORDER BY ALL;
