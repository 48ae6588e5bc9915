-- One row for each node of each stored analysis's tree.
--
-- node: The node's number in its tree, in preorder from 0.
-- parent: The number of its mother. Null at the top.
-- label: Its rule or lexical entry, as written.
-- word: The word right below it. Null for a phrase.
-- type: The lexical type of its entry, in lower case, where known.
CREATE VIEW nodes AS
SELECT sentence_id, analysis, node, parent, label, word, type, token_start, token_end, char_start, char_end
FROM _nodes;
